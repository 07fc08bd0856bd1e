"""`python -m plotroom` is the `plotroom` command."""

from plotroom.cli.main import main

if __name__ == "__main__":
    main()
