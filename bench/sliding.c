#include <stdio.h>
#include <stdlib.h>

static unsigned char tiles[4][4];

static int away(int tile, int x, int y) { return abs(tile % 4 - x) + abs(tile / 4 - y); }

static long search(int x, int y, int way, long spare);

static inline long slide(int x, int y, int to_x, int to_y, int way, long spare) {
  int tile = tiles[to_y][to_x];
  long left = spare - 1 - away(tile, x, y) + away(tile, to_x, to_y);
  if (left < 0) return 0;
  tiles[y][x] = tile;
  tiles[to_y][to_x] = 0;
  long found = search(to_x, to_y, way, left);
  tiles[to_y][to_x] = tile;
  tiles[y][x] = 0;
  return found;
}

static long search(int x, int y, int way, long spare) {
  long found = 1;
  if (x > 0 && way != 2) found += slide(x, y, x - 1, y, 1, spare);
  if (x < 3 && way != 1) found += slide(x, y, x + 1, y, 2, spare);
  if (y > 0 && way != 4) found += slide(x, y, x, y - 1, 3, spare);
  if (y < 3 && way != 3) found += slide(x, y, x, y + 1, 4, spare);
  return found;
}

int main(void) {
  long n;
  if (scanf("%ld", &n) != 1) return 2;
  for (int i = 1; i < 16; i++) {
    tiles[i / 4][i % 4] = i * 7 % 16;
    n -= away(i * 7 % 16, i % 4, i / 4);
  }
  printf("%ld\n", search(0, 0, 0, n));
}
