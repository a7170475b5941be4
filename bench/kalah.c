// Plays the given number of games of Kalah and adds up the first player's stores. After four random
// moves, both sides look six moves ahead with alpha-beta pruning.
#include <stdbool.h>
#include <stdio.h>

enum { PITS = 6, STORE = 6 };
typedef struct { int pit[2][PITS + 1]; } Board;

static int seeds_left(const Board *b, int p) {
  int total = 0;
  for (int x = 0; x < PITS; x++) total += b->pit[p][x];
  return total;
}

static bool is_over(const Board *b) { return seeds_left(b, 0) == 0 || seeds_left(b, 1) == 0; }

// Makes a move, and gives who plays next.
static int move(Board *b, int p, int x) {
  int y = p, seeds = b->pit[p][x];
  b->pit[p][x] = 0;
  for (; seeds > 0; seeds--) {
    if (x == STORE || (x == PITS - 1 && y != p)) x = 0, y = 1 - y;
    else x++;
    b->pit[y][x]++;
  }
  if (x == STORE) return p;
  int *facing = &b->pit[1 - y][PITS - 1 - x];
  if (y == p && b->pit[y][x] == 1 && *facing > 0) {
    b->pit[p][STORE] += *facing + 1;
    b->pit[y][x] = *facing = 0;
  }
  return 1 - p;
}

static int best(const Board *b, int p, int depth, int alpha, int beta, int *choice);

static int worth(const Board *b, int p, int depth, int alpha, int beta) {
  int lead = b->pit[p][STORE] - b->pit[1 - p][STORE], choice;
  if (is_over(b)) return lead + seeds_left(b, p) - seeds_left(b, 1 - p);
  return depth == 0 ? lead : best(b, p, depth, alpha, beta, &choice);
}

static int best(const Board *b, int p, int depth, int alpha, int beta, int *choice) {
  for (int x = PITS - 1; x >= 0 && alpha < beta; x--) {
    if (b->pit[p][x] == 0) continue;
    Board next = *b;
    int turn = move(&next, p, x);
    int score = turn == p ? worth(&next, p, depth - 1, alpha, beta) : -worth(&next, turn, depth - 1, -beta, -alpha);
    if (score > alpha) alpha = score, *choice = x;
  }
  return alpha;
}

int main(void) {
  long games, total = 0;
  unsigned seed = 1;
  if (scanf("%ld", &games) != 1) return 2;
  while (games-- > 0) {
    Board b = {{{4, 4, 4, 4, 4, 4, 0}, {4, 4, 4, 4, 4, 4, 0}}};
    int p = 0, x = 0;
    for (int moves = 4; moves > 0; seed = (seed * 1103515245 + 12345) % 2147483648) {
      x = seed / 65536 % PITS;
      if (b.pit[p][x] > 0) p = move(&b, p, x), moves--;
    }
    while (!is_over(&b)) {
      best(&b, p, 6, -99, 99, &x);
      p = move(&b, p, x);
    }
    total += b.pit[0][STORE] + seeds_left(&b, 0);
  }
  printf("%ld\n", total);
}
