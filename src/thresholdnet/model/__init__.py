"""The equation, its quotients and a setting: what every command shares."""
