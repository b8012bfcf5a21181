"""`python -m toolchain.arm610 [NAME...]`: the code of those ROMs, or of all."""

import sys

from inkrom.errors import InkromError
from toolchain.arm610.build import build
from toolchain.native import BuildError

try:
    build(sys.argv[1:])
except (BuildError, InkromError) as error:
    sys.exit(str(error))
