"""The settings file, `harvester.toml`: one module a section."""
