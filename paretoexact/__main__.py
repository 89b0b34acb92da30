"""`python -m paretoexact`."""

from paretoexact.cli.main import main

if __name__ == "__main__":
    main(prog_name="paretoexact")
