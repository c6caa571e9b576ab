from smokemort.cli import main

raise SystemExit(main())
