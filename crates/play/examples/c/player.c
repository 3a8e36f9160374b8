/* A complete player of bare packets, in C. Link it with your GS, and run
 *
 *     glyphsynth check --emulator './player {gif} {vram}'
 */
#include <stdio.h>

/* Your emulator has these three already, under other names. */
void gs_reset(void);                             /* Zeroes memory and registers. */
void gs_path3(const unsigned char quadword[16]); /* Takes the GIF's next 16 bytes. */
const unsigned char *gs_memory(void);            /* Finishes drawing, and gives all 4 MiB. */

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: player PACKETS VRAM\n", stderr);
        return 2;
    }
    FILE *packets = fopen(argv[1], "rb");
    FILE *vram = packets ? fopen(argv[2], "wb") : NULL;
    if (!vram) {
        perror(argv[packets ? 2 : 1]);
        return 2;
    }
    unsigned char quadword[16];
    gs_reset();
    while (fread(quadword, sizeof quadword, 1, packets) == 1)
        gs_path3(quadword);
    return ferror(packets) || fwrite(gs_memory(), 4 << 20, 1, vram) != 1 || fclose(vram) != 0;
}
