/* A template: build.py fills in the $$names. The header and the model are placeholders here, which
 * inkrom.rom.romfile replaces. */
PHDRS { rom PT_LOAD FLAGS(5); }

SECTIONS {
    . = $load_address;
    .header : { LONG(0) . += $code_offset - 4; } :rom
    .entries : { LONG($load_address) LONG($entry_count) $entries }

    /* One section for each source file, which is how a profile knows a function's stage. */
    $code_sections

    .rodata : { *(.rodata .rodata.*) }
    .model : ALIGN(16) { inkrom_model = .; LONG(0) . += 12; }

    .data : { *(.data .data.* .bss .bss.* COMMON) }
    /DISCARD/ : { *(.ARM.exidx* .ARM.attributes .comment .note*) }
}

ASSERT(SIZEOF(.data) == 0, "the target may have no mutable globals")
