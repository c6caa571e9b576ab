"""`python -m smokemort.synthetic_cohort DIR` writes the synthetic cohort."""

from smokemort.synthetic.cohort import main

if __name__ == "__main__":
    main()
