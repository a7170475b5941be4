#include <stdio.h>

typedef struct { signed char cell[8][8]; } Board;

static int trapped(const Board *b, int p, int x, int y, int dx, int dy) {
  for (int n = 0; x >= 0 && x < 8 && y >= 0 && y < 8 && b->cell[y][x]; x += dx, y += dy, n++)
    if (b->cell[y][x] == p) return n;
  return 0;
}

static long walk(const Board *b, int p, long depth) {
  long total = 0;
  for (int y = 0; y < 8; y++)
    for (int x = 0; x < 8; x++) {
      if (b->cell[y][x]) continue;
      Board next = *b;
      int turned = 0;
      for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++) {
          if (!dx && !dy) continue;
          int n = trapped(b, p, x + dx, y + dy, dx, dy);
          for (int k = 1; k <= n; k++) next.cell[y + k * dy][x + k * dx] = p;
          turned += n;
        }
      if (!turned) continue;
      next.cell[y][x] = p;
      total += depth == 1 ? 1 : walk(&next, 3 - p, depth - 1);
    }
  return total;
}

int main(void) {
  long n;
  if (scanf("%ld", &n) != 1) return 2;
  Board start = {0};
  start.cell[3][3] = start.cell[4][4] = 2;
  start.cell[3][4] = start.cell[4][3] = 1;
  printf("%ld\n", walk(&start, 1, n));
}
