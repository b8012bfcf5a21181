"""The emulated ARM610: Unicorn runs the code, and a hook checks it and counts its cycles."""
