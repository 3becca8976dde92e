#include "contours.h"

#include "margins.h"

idepth_status idepth_check_contourable(update_run* run, const common_grid* grid) {
  const idepth_finding about = ABOUT_MEMBER(IDEPTH_NEEDS_CELLS, grid->member, 0);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    if (grid->facts[p].shapeless_cell >= 0)
      return idepth_refuse_shapeless(
          run, grid, p, grid->facts[p].shapeless_cell, "contoured",
          "Mend the mesh, or use Inclusion Depth with {Weighting} Uniform for the ranks alone.");
    if (grid->facts[p].has_curved_cells && !run->input->host)
      return idepth_refuse(run, about,
                           "Split them into straight cells, or ask for the table and the fields.",
                           "The grid has curved cells, which only the ParaView plugin contours.");
  }
  TRY(idepth_roll_call(run->team, IDEPTH_OK)); /* such a cell may be all that another process has */
  if (grid->dimension == 0)
    return idepth_refuse(run, about, "Mesh the points first, or ask for the ranks alone.",
                         "The members are points without cells, which cannot be contoured.");
  return IDEPTH_OK;
}

idepth_status idepth_find_outlines(update_run* run, const idepth_grid* piece, double level,
                                   memory_pool* pool, idepth_outline* outlines, int count) {
  TRY(idepth_find_cells(piece, level, &run->working, outlines, count));
  idepth_status status = IDEPTH_OK;
  for (int k = 0; k < count; k++)
    status = TAKE_OVER(pool, outlines[k].cells) == IDEPTH_OK ? status : IDEPTH_ERROR_MEMORY;
  return status;
}

idepth_status idepth_contour_curved(update_run* run, const common_grid* grid,
                                    idepth_curved_cells cells, idepth_outline* outline,
                                    idepth_surface* surface, const float** values) {
  *surface = (idepth_surface){0};
  if (!grid->facts[cells.piece].has_curved_cells)
    return IDEPTH_OK;
  const uint8_t* types = grid->pieces[cells.piece].grid->types;
  const int64_t count = outline->cell_count;
  SCRATCH(scratch);
  idepth_outline curved = *outline;
  ALLOCATE(&scratch, curved.cells, count);
  outline->cell_count = curved.cell_count = 0;
  for (int64_t k = 0; k < count; k++) {
    idepth_outline* into = idepth_is_curved(types[outline->cells[k]]) ? &curved : outline;
    into->cells[into->cell_count++] = outline->cells[k];
  }
  cells.outline = &curved;
  cells.dimension = grid->dimension;
  return curved.cell_count == 0 ? IDEPTH_OK
                                : status_of_callback(run->input->host->contour_curved(
                                      run->input->context, &cells, surface, values));
}

/* The grid's pieces, perhaps with a margin, and each request's outline on each. */
typedef struct contour_plan {
  int64_t piece_count;
  idepth_grid* pieces;
  idepth_outline* outlines; /* [piece][request] */
} contour_plan;

static idepth_status plan_contours(update_run* run, const common_grid* grid, bool with_rim,
                                   const contour_request* requests, int count, memory_pool* pool,
                                   contour_plan* plan) {
  const bool with_strip = !with_rim && idepth_needs_seam_strip(grid);
  plan->piece_count = grid->piece_count + with_strip;
  ALLOCATE(pool, plan->pieces, plan->piece_count);
  ALLOCATE(pool, plan->outlines, plan->piece_count * count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    const idepth_grid piece = counted_cells(grid, p);
    const bool rimmed = with_rim && !piece.excluded && piece.kind == IDEPTH_IMAGE;
    plan->pieces[p] = rimmed ? idepth_with_rim(&piece) : piece;
    for (int k = 0; k < count; k++) {
      plan->outlines[p * count + k] = idepth_outline_on_piece(requests[k].outline, p);
      if (rimmed)
        TRY(idepth_add_rim(run, &piece, pool, plan->outlines + p * count + k));
    }
  }
  if (with_strip)
    TRY(idepth_make_seam_strip(plan->pieces, pool, plan->pieces + 1));
  for (int k = 0; with_strip && k < count; k++) {
    plan->outlines[count + k] = plan->outlines[k];
    TRY(idepth_move_to_seam_strip(run, plan->pieces, pool, plan->outlines + count + k));
  }
  return IDEPTH_OK;
}

/* What the host makes of one request's curved cells, in all pieces. */
static idepth_status contour_all_curved(update_run* run, const common_grid* grid, double level,
                                        idepth_outline* outlines, int stride, memory_pool* holder,
                                        surface_mesh** result) {
  SCRATCH(scratch);
  idepth_surface* parts;
  ALLOCATE(&scratch, parts, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++) {
    surface_mesh* copy;
    const float* no_values;
    TRY(idepth_contour_curved(run, grid, (idepth_curved_cells){p, .level = level},
                              outlines + p * stride, parts + p, &no_values));
    TRY(idepth_append_meshes(parts + p, 1, &scratch, &copy));
    parts[p] = arrays_of(copy);
  }
  return idepth_append_meshes(parts, grid->piece_count, holder, result);
}

static idepth_status deliver(idepth_surface* straight, const surface_mesh* curved, bool is_solid,
                             const contour_request* request) {
  if (!curved)
    return idepth_adopt_mesh(straight, request->holder, request->result);
  SCRATCH(scratch);
  surface_mesh* own;
  TRY(idepth_adopt_mesh(straight, &scratch, &own));
  TRY(idepth_append_meshes((idepth_surface[]){curved->arrays, arrays_of(own)}, 2, request->holder,
                           request->result));
  return is_solid ? idepth_add_normals(*request->result) : IDEPTH_OK;
}

idepth_status idepth_make_contours(update_run* run, const common_grid* grid, double level,
                                   bool with_rim, const contour_request* requests, int count) {
  SCRATCH(scratch);
  contour_plan plan;
  const idepth_grid** pieces;
  TRY(plan_contours(run, grid, with_rim, requests, count, &scratch, &plan));
  ALLOCATE(&scratch, pieces, plan.piece_count);
  for (int64_t p = 0; p < plan.piece_count; p++) {
    pieces[p] = plan.pieces + p;
    TRY(idepth_find_outlines(run, pieces[p], level, &scratch, plan.outlines + p * count, count));
  }
  surface_mesh* curved[OUTLINES_A_PASS];
  for (int k = 0; k < count; k++)
    TRY(contour_all_curved(run, grid, level, plan.outlines + k, count, &scratch, curved + k));
  idepth_surface straight[OUTLINES_A_PASS];
  TRY(idepth_contour(pieces, plan.piece_count, plan.outlines, level, NULL, &run->working, straight,
                     count));
  idepth_status status = IDEPTH_OK; /* all are delivered, so that none leaks */
  for (int k = 0; k < count; k++) {
    const idepth_status own = deliver(straight + k, curved[k], grid->dimension == 3, requests + k);
    status = own != IDEPTH_OK ? own : status;
  }
  return status;
}
