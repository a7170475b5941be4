// Breaks the given number of random Mastermind codes and adds up the guesses. Each guess is the
// first code that fits all the answers so far.
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { PEGS = 4, COLOURS = 6, ROWS = 10 };
typedef struct { int peg[PEGS]; } Code;
typedef struct { int exact, near; } Answer;
static struct { Code guess; Answer given; } board[ROWS];

static Code code(int n) { return (Code){{n / 216, n / 36 % 6, n / 6 % 6, n % 6}}; }

static int pegs(int colour, const Code *code) {
  int n = 0;
  for (int i = 0; i < PEGS; i++) n += code->peg[i] == colour;
  return n;
}

static Answer answer(const Code *a, const Code *b) {
  int exact = 0, shared = 0;
  for (int i = 0; i < PEGS; i++) exact += a->peg[i] == b->peg[i];
  for (int colour = 0; colour < COLOURS; colour++) {
    int in_a = pegs(colour, a), in_b = pegs(colour, b);
    shared += in_a < in_b ? in_a : in_b;
  }
  return (Answer){exact, shared - exact};
}

static bool fits(const Code *candidate, int rows) {
  for (int row = rows - 1; row >= 0; row--) {
    Answer would = answer(candidate, &board[row].guess);
    if (would.exact != board[row].given.exact || would.near != board[row].given.near) return false;
  }
  return true;
}

static int crack(Code secret) {
  for (int rows = 0, n = 0;; n++) {
    Code guess = code(n);
    if (!fits(&guess, rows)) continue;
    if (memcmp(&guess, &secret, sizeof guess) == 0) return rows + 1;
    board[rows].guess = guess;
    board[rows++].given = answer(&secret, &guess);
  }
}

int main(void) {
  long games, total = 0;
  if (scanf("%ld", &games) != 1) return 2;
  for (unsigned seed = 1; games > 0; games--, seed = (seed * 1103515245 + 12345) % 2147483648)
    total += crack(code(seed / 65536 % 1296));
  printf("%ld\n", total);
}
