#include "base/settings.h"

inkrom_status settings_open(int32_t settings[SETTING_COUNT], Bytes section) {
    for (uint32_t i = SETTING_COUNT; i < section.size / 4; i++)
        if (word_at(section.bytes, i))
            return INKROM_NEWER_IMAGE;
    for (uint32_t i = 0; i < SETTING_COUNT; i++) {
        int32_t value = i < section.size / 4 ? (int32_t)word_at(section.bytes, i) : 0;
        if (value < -SETTING_LIMIT || value > SETTING_LIMIT)
            return INKROM_BAD_IMAGE;
        if (value && !IS_USED(i))
            return INKROM_LEFT_OUT;
        settings[i] = value;
    }
    return INKROM_ROOMY || settings[SET_SMALL_ROOM] ? INKROM_OK : INKROM_LEFT_OUT;
}
