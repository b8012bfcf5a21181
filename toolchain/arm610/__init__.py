"""Builds true ARMv3 code: `python -m toolchain.arm610`."""
