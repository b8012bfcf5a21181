"""A ROM and the user's choices: loaded and checked once, then opened on any backend."""

import os
import struct
import unicodedata
import warnings
from copy import copy
from dataclasses import replace
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.language.alphabet import Alphabet
from inkrom.rom import container
from inkrom.rom.languages import AUTO, language_of, languages_of, with_languages
from inkrom.rom.romfile import read_rom
from inkrom.rom.settings import Settings
from inkrom.runtime.backend import Backend, Kernel, Options, Status, StatusError
from inkrom.runtime.writer_file import open_writer
from inkrom.shipped import find_rom

BACKENDS = ("native", "arm610")

File = str | os.PathLike[str]


class Setup:
    """The arguments are Recognizer's. With `learning`, the ROM is only to learn with.

    One engine cannot choose a language for each ink, so here "auto" is a mix of them all.
    """

    def __init__(
        self,
        rom: File | None = None,
        *,
        context: str | None = None,
        charset: str | None = None,
        lexicon: File | None = None,
        words: File | None = None,
        writer: File | None = None,
        overlaid: bool = False,
        language: str | None = None,
        learning: bool = False,
    ) -> None:
        self.path = find_rom(rom)
        self.rom = read_rom(self.path)
        self.sections = container.unpack(container.MODEL, self.rom.model, str(self.path))
        self.alphabet = self._alphabet()
        self._writer, lessons = writer, b""
        if writer is not None:
            self.rom, lessons = open_writer(Path(writer), self.rom, learning=learning)
            self.sections = container.unpack(container.MODEL, self.rom.model, str(self.path))
            self.alphabet = self._alphabet()
        self.options = Options(
            context=self._context(context),
            charset=None if charset is None else self._charset(charset),
            lexicon=self._word_list(lexicon),
            words=self._word_list(words),
            writer=lessons,
            overlaid=overlaid,
        )
        if overlaid and not Settings.decode(self.sections.get("SETS", b"")).overlaid:
            nets = f"{writer}: the nets that it is for" if writer else f"{self.path}: its nets"
            raise InkromError(f"{nets} never learned overlaid letters")
        if lexicon is not None and words is not None:
            warnings.warn(f"{words}: not used, as only the lexicon's words are read", stacklevel=3)
        self._own = replace(self.rom, path=self.path), self.sections
        if language is not None:
            self._speak(language)

    @property
    def language(self) -> str:
        return language_of(self.sections)

    def languages(self) -> list[str]:
        """The ROM's own, then the others that were built for it."""
        return languages_of(self.path, self._own[1])

    def speaking(self, language: str) -> "Setup":
        """The same choices, with another language."""
        other = copy(self)
        other._speak(language)
        return other

    def open(self, backend: str, *, kernel: Kernel = Kernel.FAST, digests: bool = False) -> Backend:
        options = replace(self.options, kernel=kernel, digests=digests)
        try:
            if backend == "native":
                from inkrom.runtime.native import NativeBackend

                return NativeBackend(self.rom.model, options)
            if backend == "arm610":
                from inkrom.runtime.arm610.backend import Arm610Backend

                return Arm610Backend(self.rom, options)
        except StatusError as error:
            raise self.explain(error) from error
        raise InkromError(f"no backend {backend!r}; there are {' and '.join(BACKENDS)}")

    def contexts(self) -> list[str]:
        from inkrom.language.reader import context_names

        try:
            return context_names(self.sections)
        except InkromError as error:
            raise InkromError(f"{self.path}: {error}") from error

    def dictionary(self) -> frozenset[str]:
        """The context's words and the user's, or the lexicon's. Only once an engine has opened."""
        from inkrom.language.reader import Language

        words, lexicon = (
            container.unpack(container.WORDS, image, "word list") if image else None
            for image in (self.options.words, self.options.lexicon)
        )
        context = self.options.context or "general"
        return Language(self.sections, self.alphabet, context, words=words, lexicon=lexicon).words

    def explain(self, error: StatusError) -> InkromError:
        """Why the engine did not open, naming the file at fault."""
        if error.status == Status.NO_CONTEXT:
            return self._no_context(self.options.context)
        model = f"{self.path} or {self._writer}" if self._writer else self.path
        reasons = {
            Status.BAD_IMAGE: f"{model}: the image's contents are not valid",
            Status.NEWER_IMAGE: f"{model}: the image needs a newer inkrom",
            Status.NO_ROOM: f"{self.path}: the model needs more RAM than the backend has",
        }
        return InkromError(reasons.get(error.status, f"{self.path}: {error}"))

    def _speak(self, language: str) -> None:
        language = ",".join(self.languages()) if language.lower() == AUTO else language
        self.rom = with_languages(*self._own, language)
        self.sections = container.unpack(container.MODEL, self.rom.model, str(self.path))

    def _alphabet(self) -> Alphabet:
        try:
            return Alphabet.decode(self.sections["ALPH"])
        except (KeyError, ValueError, OverflowError, struct.error) as error:
            raise InkromError(f"{self.path}: the model has no valid alphabet") from error

    def _context(self, context: str | None) -> str | None:
        if context is not None and not context.isprintable():
            raise self._no_context(context)
        return context and context.lower()

    def _no_context(self, name: str | None) -> InkromError:
        return InkromError(f"{self.path}: no context {name!r}; it has {', '.join(self.contexts())}")

    def _charset(self, charset: str) -> str:
        """Each character once. Spaces between words are always allowed, so are not in it."""
        characters = dict.fromkeys("".join(unicodedata.normalize("NFC", charset).split()))
        if not characters:
            raise InkromError("the charset is empty")
        if unknown := "".join(c for c in characters if c not in self.alphabet.symbols):
            raise InkromError(f"{self.path}: its alphabet lacks the charset's {unknown!r}")
        return "".join(characters)

    def _word_list(self, path: File | None) -> bytes:
        if path is None:
            return b""
        from inkrom.language.wordlist import compile_word_file

        graph = compile_word_file(Path(path), self.alphabet)
        return container.pack(container.WORDS, {"ALPH": self.alphabet.encode(), **graph})
