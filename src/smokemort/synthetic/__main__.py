from smokemort.synthetic.panel import main

main()
