#include <stdio.h>

static unsigned char cell[9][9];

static int fits(int x, int y, int digit) {
  for (int k = 0; k < 9; k++)
    if (cell[y][k] == digit || cell[k][x] == digit || cell[y / 3 * 3 + k / 3][x / 3 * 3 + k % 3] == digit)
      return 0;
  return 1;
}

static long solve(int n, int i) {
  if (i == n) return 1;
  int x = i % 9, y = i / 9;
  long found = 0;
  for (int digit = 1; digit <= 9; digit++)
    if (fits(x, y, digit)) {
      cell[y][x] = digit;
      found += solve(n, i + 1);
      cell[y][x] = 0;
    }
  return found;
}

int main(void) {
  long n;
  if (scanf("%ld", &n) != 1) return 2;
  for (int x = 0; x < 9; x++) cell[0][x] = x + 1;
  printf("%ld\n", solve(n, 9));
}
