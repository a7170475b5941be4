// Lays the given number of Minesweeper fields, clears what can be deduced from one number at a
// time, and adds up the squares opened.
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { W = 30, H = 16, FIRST_X = 14, FIRST_Y = 7, MINE = -1 };
enum { HIDDEN, FLAGGED, OPEN };
static struct { signed char cover, ground; } field[H][W];
static const int DX[8] = {-1, 0, 1, -1, 1, -1, 0, 1}, DY[8] = {-1, -1, -1, 0, 0, 1, 1, 1};
static unsigned seed = 1;

static bool inside(int x, int y) { return x >= 0 && x < W && y >= 0 && y < H; }

static void lay(int mines) {
  memset(field, 0, sizeof field);
  for (; mines > 0; seed = (seed * 1103515245 + 12345) % 2147483648) {
    int n = seed / 65536 % (W * H), x = n % W, y = n / W, dx = x - FIRST_X, dy = y - FIRST_Y;
    if (dx * dx + dy * dy <= 2 || field[y][x].ground == MINE) continue;
    field[y][x].ground = MINE;
    mines--;
    for (int d = 0; d < 8; d++)
      if (inside(x + DX[d], y + DY[d]) && field[y + DY[d]][x + DX[d]].ground != MINE) field[y + DY[d]][x + DX[d]].ground++;
  }
}

static int around(int x, int y, int cover) {
  int n = 0;
  for (int d = 0; d < 8; d++) n += inside(x + DX[d], y + DY[d]) && field[y + DY[d]][x + DX[d]].cover == cover;
  return n;
}

static void mark_around(int x, int y, int cover);

// Flags or opens a hidden square. Opening a zero opens its neighbours too.
static void mark(int x, int y, int cover) {
  if (!inside(x, y) || field[y][x].cover != HIDDEN) return;
  field[y][x].cover = cover;
  if (field[y][x].ground == 0) mark_around(x, y, OPEN);
}

static void mark_around(int x, int y, int cover) {
  for (int d = 0; d < 8; d++) mark(x + DX[d], y + DY[d], cover);
}

static bool deduce(int x, int y) {
  int ground = field[y][x].ground;
  if (field[y][x].cover != OPEN || ground == 0) return false;
  int hidden = around(x, y, HIDDEN);
  if (hidden == 0) return false;
  int flags = around(x, y, FLAGGED);
  if (ground == flags) mark_around(x, y, OPEN);
  else if (ground == flags + hidden) mark_around(x, y, FLAGGED);
  else return false;
  return true;
}

int main(void) {
  long fields, total = 0;
  if (scanf("%ld", &fields) != 1) return 2;
  while (fields-- > 0) {
    lay(80);
    mark(FIRST_X, FIRST_Y, OPEN);
    for (bool changed = true; changed;) {
      changed = false;
      for (int y = 0; y < H; y++)
        for (int x = 0; x < W; x++) changed |= deduce(x, y);
    }
    for (int y = 0; y < H; y++)
      for (int x = 0; x < W; x++) total += field[y][x].cover == OPEN;
  }
  printf("%ld\n", total);
}
