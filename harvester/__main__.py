"""`python -m harvester`, for machines where the scripts folder is not on the path."""

from harvester.cli.main import main

if __name__ == "__main__":
    main()
