"""Setting a catalogue up and keeping it: settings, users, backup, uploads and deliveries."""
