#include "probe/emulation.h"

#include "common/wire/protocol.h"

#include <elf.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* Where the 32-bit libraries are. A cross compiler brings its own. */
#ifdef __x86_64__
#define LIBRARY_ROOT "/"
#else
#define LIBRARY_ROOT "/usr/i686-linux-gnu"
#endif

enum {
    OWN_WORDS = 6
};

static bool is_32_bit_program(const char *path)
{
    Elf32_Ehdr header;
    int file = strchr(path, '/') != NULL && access(path, X_OK) == 0 ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return false;
    bool is_whole = read(file, &header, sizeof header) == sizeof header;
    close(file);
    return is_whole && memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_machine == EM_386;
}

bool emulation_is_needed(const Emulation *emulation, bool is_script, const char *program)
{
    return emulation->emulator != NULL && (is_script || is_32_bit_program(program));
}

void emulation_execute(const Emulation *emulation, bool is_script, char **arguments)
{
    static const char *words[2 * REQUEST_MAX_WORDS + OWN_WORDS];
    const char **word = words;
    *word++ = emulation->emulator;
    *word++ = "-L";
    *word++ = LIBRARY_ROOT;
    /* The job's settings, LD_PRELOAD above all, are for the program and not for the emulator. */
    for (char **setting = environ; *setting != NULL; setting++) {
        *word++ = "-E";
        *word++ = *setting;
    }
    if (is_script) {
        *word++ = emulation->probe;
        *word++ = SCRIPT_OPTION;
    }
    while (*arguments != NULL)
        *word++ = *arguments++;
    execve(emulation->emulator, (char **)words, (char *[]){NULL});
}
