import sys

from toolchain.arm610.build import build
from toolchain.native import BuildError

try:
    build()
except BuildError as error:
    sys.exit(str(error))
