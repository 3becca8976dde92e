/* The contour boxplot of five discs, of which one is far too small. */
#include <idepth_boxplot.h>
#include <stdio.h>

enum { MEMBERS = 5, SIZE = 64 };

int main(void) {
  static float masks[MEMBERS][SIZE][SIZE];
  const int radii[MEMBERS] = {20, 21, 22, 23, 6};
  const idepth_grid grid = {sizeof grid, IDEPTH_IMAGE, .dimensions = {SIZE, SIZE, 1},
                            .steps = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  idepth_member_piece pieces[MEMBERS];
  for (int k = 0; k < MEMBERS; k++) {
    for (int y = -SIZE / 2; y < SIZE / 2; y++)
      for (int x = -SIZE / 2; x < SIZE / 2; x++)
        masks[k][y + SIZE / 2][x + SIZE / 2] = x * x + y * y < radii[k] * radii[k] ? 1 : 0;
    pieces[k] = (idepth_member_piece){sizeof pieces[k], k, &grid, {masks[k], IDEPTH_FLOAT32}};
  }
  const idepth_members members = {sizeof members, MEMBERS, pieces, .piece_count = MEMBERS};

  idepth_boxplot* boxplot = idepth_boxplot_create();
  idepth_boxplot_describe(boxplot, &(idepth_input){sizeof(idepth_input), &members});
  const idepth_status status = idepth_boxplot_update(boxplot, NULL, NULL);
  const idepth_finding* finding;
  for (int k = 0; (finding = idepth_boxplot_finding(boxplot, k)); k++)
    printf("%s %s\n", finding->remedy, finding->cause);
  const idepth_part* part;
  for (int k = 0; (part = idepth_boxplot_part(boxplot, k)); k++)
    printf("%s: %d cells\n", part->label.name, (int)part->surface.cell_count);
  idepth_boxplot_destroy(boxplot);
  return status != IDEPTH_OK;
}
