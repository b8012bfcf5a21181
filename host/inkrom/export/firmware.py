"""The library, laid out for each kind of firmware project."""

from importlib.metadata import version

from inkrom.export.library import Files, Library, fill

_BOARDS = {"microbit": (256 << 10, 16 << 10), "mps2-an385": (4 << 20, 4 << 20)}
"""Flash and RAM, smallest first, of boards that QEMU has."""


def plain_files(library: Library) -> Files:
    return {
        "inkrom.h": library.header(),
        **library.sources(),
        **{f"inkrom_{name}.bin": image for name, image in library.images.items()},
        "example.c": library.example("example.c"),
        "Makefile": fill("Makefile"),
        "CMakeLists.txt": fill("CMakeLists.txt"),
        **library.terms(),
    }


def arduino_files(library: Library) -> Files:
    manifests = ("library.properties", "library.json")
    return {
        "src/inkrom.h": library.header(),
        **library.sources("src/"),
        **{name: fill(f"arduino/{name}", version=version("inkrom")) for name in manifests},
        "examples/Hello/Hello.ino": library.example("arduino/Hello.ino"),
        "examples/TouchScreen/TouchScreen.ino": fill("arduino/TouchScreen.ino"),
        **library.terms(),
    }


def esp_idf_files(library: Library) -> Files:
    return {
        "include/inkrom.h": library.header(),
        **library.sources(),
        "CMakeLists.txt": fill("esp-idf/component.cmake"),
        "idf_component.yml": fill("esp-idf/idf_component.yml", version=version("inkrom")),
        "examples/hello/CMakeLists.txt": fill("esp-idf/project.cmake"),
        "examples/hello/sdkconfig.defaults": fill("esp-idf/sdkconfig.defaults"),
        "examples/hello/main/CMakeLists.txt": fill("esp-idf/main.cmake"),
        "examples/hello/main/main.c": library.example("esp-idf/main.c"),
        **library.terms(),
    }


def cortex_m_files(library: Library) -> Files:
    """For the smallest board that it surely fits, or else the largest."""
    flash, ram = sum(library.flash.values()), sum(library.ram.values())
    roomy = [name for name, has in _BOARDS.items() if 1.1 * flash <= has[0] and ram <= has[1]]
    board = [*roomy, list(_BOARDS)[-1]][0]
    return {
        "inkrom.h": library.header(),
        **library.sources(),
        "main.c": library.example("cortex-m/main.c"),
        "board.c": fill("cortex-m/board.c"),
        "board.ld": fill("cortex-m/board.ld", flash=_BOARDS[board][0], ram=_BOARDS[board][1]),
        "Makefile": fill("cortex-m/Makefile", board=board),
        **library.terms(),
    }


KINDS = {
    "c": plain_files,
    "arduino": arduino_files,
    "esp-idf": esp_idf_files,
    "cortex-m": cortex_m_files,
}
