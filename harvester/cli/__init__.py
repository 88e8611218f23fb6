"""The `harvester` command. Modules here import what is slow inside the command that needs it."""
