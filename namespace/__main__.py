"""`python -m karzanov` is the `karzanov` command."""

from karzanov.cli import main

if __name__ == "__main__":
    main()
