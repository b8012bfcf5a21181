"""The native and emulated backends behind one Recognizer."""
