enum { W = 19, H = 19 };
#include <string.h>
#include "grid.h"

static unsigned long roll(unsigned long seed) { return (seed * 1103515245 + 12345) % 2147483648; }

static long playout(unsigned long seed) {
  memset(cell, 0, sizeof cell);
  for (int moves = 0, p = 1; moves < W * H; seed = roll(seed)) {
    int i = seed / 256 % (W * H), x = i % W, y = i / W;
    if (cell[y][x]) continue;
    cell[y][x] = p;
    moves++;
    if (wins(p, x, y, 5)) return moves;
    p = p == 3 ? 1 : p + 1;
  }
  return W * H;
}

int main(void) {
  long n;
  if (scanf("%ld", &n) != 1) return 2;
  long total = 0;
  for (; n; n--) total += playout(roll(n));
  printf("%ld\n", total);
}
