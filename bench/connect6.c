enum { W = 59, H = 59 };
#include <string.h>
#include "grid.h"

static unsigned long seed;

static void roll(void) { seed = (seed * 1103515245 + 12345) % 2147483648; }

/* Puts a stone on a random free cell, and says whether it wins. */
static int drop(int p) {
  for (;;) {
    int i = seed / 256 % (W * H), x = i % W, y = i / W;
    roll();
    if (cell[y][x]) continue;
    cell[y][x] = p;
    return wins(p, x, y, 6);
  }
}

int main(void) {
  long games, total = 0;
  if (scanf("%ld", &games) != 1) return 2;
  for (; games; games--) {
    memset(cell, 0, sizeof cell);
    seed = games;
    roll();
    for (int p = 1, stones = 0, won = 0; !won && stones + 2 <= W * H; p = 3 - p, stones += 2) {
      won = drop(p);
      won |= drop(p);
      total += 2;
    }
  }
  printf("%ld\n", total);
}
