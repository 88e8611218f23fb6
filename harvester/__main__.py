"""The `harvester` command, and `python -m harvester` where the scripts folder is not on the path."""

import gc


def main() -> None:
    # Every child process imports the script again, and has no use for the commands.
    from harvester.cli import main as cli

    try:
        cli.main()
    finally:
        # Spares the collection at exit, which takes longer than a search does.
        gc.freeze()


if __name__ == "__main__":
    main()
