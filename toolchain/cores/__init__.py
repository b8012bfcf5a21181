"""The exported C on microcontroller cores, under Unicorn."""
