/* A GS to try player.c with, on a POSIX system. It leaves the drawing to Glyphsynth's own, in the
 * example gif_player, which must be on the PATH:
 *
 *     cc player.c stand_in.c -o player
 */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static FILE *packets;
static unsigned char memory[4 << 20];

static void require(int condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "the stand-in GS cannot %s\n", what);
        exit(1);
    }
}

void gs_reset(void) {
    packets = tmpfile();
    require(packets != NULL, "make a temporary file");
}

void gs_path3(const unsigned char quadword[16]) {
    require(fwrite(quadword, 16, 1, packets) == 1, "keep the packets");
}

const unsigned char *gs_memory(void) {
    rewind(packets);
    require(dup2(fileno(packets), STDIN_FILENO) >= 0, "hand over the packets");
    FILE *drawn = popen("gif_player /dev/stdin /dev/stdout", "r");
    require(drawn && fread(memory, sizeof memory, 1, drawn) == 1 && pclose(drawn) == 0, "run gif_player");
    return memory;
}
