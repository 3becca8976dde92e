#include "outputs.h"

#include "idepth_palette.h"

idepth_status idepth_describe_grid(ensemble_source* source, boxplot_outputs* outputs) {
  const common_grid* grid = &source->domain.grid;
  const idepth_grid** pieces;
  ALLOCATE(&outputs->memory, pieces, grid->piece_count);
  for (int64_t p = 0; p < grid->piece_count; p++)
    pieces[p] = grid->pieces[p].grid;
  outputs->grid = (idepth_common_grid){.piece_count = draws(source) ? grid->piece_count : 0,
                                       .pieces = pieces,
                                       .dimension = grid->dimension,
                                       .is_enlarged = grid->purpose.is_enlarged,
                                       .shows_hidden = grid->purpose.shows_hidden,
                                       .geographic = grid->geographic,
                                       .goes_round = grid->turn.columns > 0,
                                       .version = grid->version};
  return IDEPTH_OK;
}

/* Parts are grouped by cluster, so only the names of fields and of sections tell theirs. */
static idepth_label label_of(update_run* run, idepth_role role, int cluster, int64_t member,
                             double percent, bool names_cluster) {
  static const char* const stems[] = {[IDEPTH_MEDIAN] = "Median",
                                      [IDEPTH_UNION] = "Union",
                                      [IDEPTH_INTERSECTION] = "Intersection",
                                      [IDEPTH_FILLED_BAND] = "Band",
                                      [IDEPTH_INTERIOR] = "Interior",
                                      [IDEPTH_OUTLIER] = "Outliers",
                                      [IDEPTH_SHOWN_MEMBER] = "Member",
                                      [IDEPTH_MEAN] = "Mean",
                                      [IDEPTH_PENALTY] = "Penalty"};
  idepth_label label = {stems[role], role, run->settings.clusters > 1 ? cluster : -1, member,
                        percent};
  if (percent > 0)
    label.name = idepth_words(run, "%s%g", label.name, percent);
  if (names_cluster && label.cluster >= 0)
    label.name = idepth_words(run, "Cluster%d_%s", cluster, label.name);
  if (role == IDEPTH_OUTLIER && member >= 0)
    label.name = idepth_member_name(run, member);
  return label;
}

/* ---- Parts --------------------------------------------------------------------------------- */

typedef struct part_lister {
  ensemble_source* source;
  const shape_store* shapes;
  boxplot_outputs* outputs;
} part_lister;

static bool is_shown(const update_run* run, idepth_role role) {
  const idepth_settings* settings = &run->settings;
  return role == IDEPTH_SHOWN_MEMBER || (role == IDEPTH_MEDIAN    ? settings->show_median
                                         : role == IDEPTH_OUTLIER ? settings->show_outliers
                                                                  : settings->show_bands);
}

static idepth_part* add_part(const part_lister* lister, idepth_label label, bool in_section,
                             surface_mesh* mesh) {
  const int dimension = in_section ? 2 : lister->source->domain.grid.dimension;
  const bool is_filled = label.role == IDEPTH_FILLED_BAND || label.role == IDEPTH_INTERIOR;
  mesh = is_shown(lister->source->run, label.role) ? mesh : NULL;
  idepth_part* part = lister->outputs->parts + lister->outputs->part_count++;
  *part = (idepth_part){label, in_section, .dimension = is_filled ? dimension : dimension - 1,
                        .surface = arrays_of(mesh), .storage = mesh ? &mesh->storage : NULL};
  idepth_part_color(&label, dimension < 3, part->color);
  return part;
}

/* `which` of the shape's surfaces. */
static idepth_status add_surface(const part_lister* lister, const boxplot_shape* shape, int which,
                                 idepth_role role, double percent) {
  update_run* run = lister->source->run;
  boxplot_outputs* outputs = lister->outputs;
  surface_mesh* mesh = shape->surfaces[which];
  const float* widths = shape->widths;
  if (is_cut(lister->source) && is_shown(run, role))
    TRY(idepth_keep_behind(run, mesh, &outputs->plane, &outputs->memory, &mesh, &widths));
  const int64_t member = shape->role == IDEPTH_UNION ? -1 : shape->number;
  idepth_part* part =
      add_part(lister, label_of(run, role, shape->cluster, member, percent, false), false, mesh);
  part->band_widths = is_shown(run, role) ? widths : NULL;
  return IDEPTH_OK;
}

static idepth_status add_cluster(const part_lister* lister, const cluster_shapes* chosen) {
  const shape_store* shapes = lister->shapes;
  TRY(add_surface(lister, chosen->median, OUTER, IDEPTH_MEDIAN, 0));
  for (int b = 0; b < shapes->band_count; b++) {
    TRY(add_surface(lister, chosen->bands[b], OUTER, IDEPTH_UNION, shapes->percents[b]));
    TRY(add_surface(lister, chosen->bands[b], INNER, IDEPTH_INTERSECTION, shapes->percents[b]));
  }
  for (int b = 0; lister->source->domain.grid.dimension == 2 && b < shapes->band_count; b++)
    TRY(add_surface(lister, chosen->bands[b], FILLED, IDEPTH_FILLED_BAND, shapes->percents[b]));
  for (int64_t k = 0; k < chosen->outlier_count; k++)
    TRY(add_surface(lister, chosen->outliers[k], OUTER, IDEPTH_OUTLIER, 0));
  return IDEPTH_OK;
}

/* One part with the lines of all these shapes. */
static idepth_status add_lines(const part_lister* lister, boxplot_shape* const* shapes,
                               int64_t count, idepth_role role, int cluster) {
  update_run* run = lister->source->run;
  boxplot_outputs* outputs = lister->outputs;
  SCRATCH(scratch);
  idepth_surface* each;
  surface_mesh* lines;
  ALLOCATE(&scratch, each, count);
  for (int64_t k = 0; k < count; k++) {
    TRY(idepth_lines_in_plane(run, shapes[k]->surfaces[OUTER], &outputs->plane, &scratch, &lines));
    each[k] = arrays_of(lines);
  }
  TRY(idepth_append_meshes(each, count, &outputs->memory, &lines));
  const int64_t member = role == IDEPTH_OUTLIER ? -1 : shapes[0]->number;
  add_part(lister, label_of(run, role, cluster, member, 0, true), true, lines);
  return IDEPTH_OK;
}

/* Each band, and then what lies within the widest. */
static idepth_status add_fillings(const part_lister* lister, const cluster_shapes* chosen) {
  ensemble_source* source = lister->source;
  const shape_store* shapes = lister->shapes;
  const int count = shapes->band_count;
  SCRATCH(scratch);
  contour_request* requests;
  surface_mesh** filled;
  ALLOCATE(&scratch, requests, count + 1);
  ALLOCATE(&scratch, filled, count + 1);
  for (int b = 0; count > 0 && b <= count; b++) {
    const level_field* levels = chosen->bands[min64(b, count - 1)]->levels;
    const level_outline band = {levels + OUTER, levels + INNER}, interior = {levels + INNER};
    requests[b] =
        (contour_request){b < count ? band : interior, &lister->outputs->memory, filled + b};
  }
  if (count > 0 && draws(source))
    TRY(idepth_fill_sections(source->run, &source->domain.grid, shapes->level,
                             &lister->outputs->plane, requests, count + 1));
  for (int b = 0; b <= count; b++)
    add_part(lister,
             label_of(source->run, b < count ? IDEPTH_FILLED_BAND : IDEPTH_INTERIOR,
                      chosen->cluster, -1, b < count ? shapes->percents[b] : 0, true),
             true, filled[b]);
  return IDEPTH_OK;
}

static idepth_status add_section(const part_lister* lister) {
  const shape_store* shapes = lister->shapes;
  for (int k = 0; k < shapes->cluster_count; k++) {
    const cluster_shapes* chosen = shapes->clusters + k;
    TRY(add_lines(lister, &chosen->median, 1, IDEPTH_MEDIAN, chosen->cluster));
    TRY(add_fillings(lister, chosen));
    TRY(add_lines(lister, chosen->outliers, chosen->outlier_count, IDEPTH_OUTLIER,
                  chosen->cluster));
  }
  return shapes->shown_member ? add_lines(lister, &shapes->shown_member, 1, IDEPTH_SHOWN_MEMBER, -1)
                              : IDEPTH_OK;
}

/* Unless it is given, through the middle of the medians. */
static idepth_status place_plane(update_run* run, const shape_store* shapes, cut_plane* plane) {
  memcpy(plane->origin, run->settings.cut_origin, sizeof plane->origin);
  memcpy(plane->normal, run->settings.cut_normal, sizeof plane->normal);
  if (run->settings.use_cut_origin)
    return IDEPTH_OK;
  double box[6] = EMPTY_BOX;
  for (int k = 0; k < shapes->cluster_count; k++)
    idepth_add_to_box(shapes->clusters[k].median->surfaces[OUTER], box);
  TRY(idepth_team_widen_box(run->team, box));
  for (int axis = 0; axis < 3; axis++)
    plane->origin[axis] = box[0] <= box[1] ? (box[2 * axis] + box[2 * axis + 1]) / 2 : 0;
  return IDEPTH_OK;
}

/* More than there can be parts, or fields. */
static int64_t most_outputs(const shape_store* shapes) {
  int64_t count = 2;
  for (int k = 0; k < shapes->cluster_count; k++)
    count += 4 + 3 * shapes->band_count + shapes->clusters[k].outlier_count;
  return count;
}

idepth_status idepth_list_parts(ensemble_source* source, const shape_store* shapes,
                                boxplot_outputs* outputs) {
  const part_lister lister = {source, shapes, outputs};
  ALLOCATE(&outputs->memory, outputs->parts, most_outputs(shapes));
  if (is_cut(source)) {
    TRY(place_plane(source->run, shapes, &outputs->plane));
    outputs->grid.cut_origin = outputs->plane.origin;
  }
  for (int k = 0; k < shapes->cluster_count; k++)
    TRY(add_cluster(&lister, shapes->clusters + k));
  if (shapes->shown_member)
    TRY(add_surface(&lister, shapes->shown_member, OUTER, IDEPTH_SHOWN_MEMBER, 0));
  return is_cut(source) ? add_section(&lister) : IDEPTH_OK;
}

/* ---- Fields -------------------------------------------------------------------------------- */

/* A process that does not draw lists the labels alone. */
static idepth_field* add_field(boxplot_outputs* outputs, idepth_label label, grid_field* field) {
  idepth_field* entry = outputs->fields + outputs->field_count++;
  *entry = (idepth_field){label};
  if (field) {
    entry->values = (const float* const*)field->values;
    entry->ranges = field->ranges;
    entry->storage = &field->storage;
  }
  return entry;
}

static void add_mask(update_run* run, const boxplot_shape* shape, idepth_role role, double percent,
                     boxplot_outputs* outputs) {
  const int side = role == IDEPTH_INTERSECTION ? INNER : OUTER;
  const int64_t member = shape->role == IDEPTH_UNION ? -1 : shape->number;
  idepth_field* entry = add_field(
      outputs, label_of(run, role, shape->cluster, member, percent, true), shape->masks[side]);
  if (shape->plain_levels[side])
    entry->levels = (const float* const*)shape->plain_levels[side]->values;
}

idepth_status idepth_list_fields(ensemble_source* source, const shape_store* shapes,
                                 const mean_store* means, boxplot_outputs* outputs) {
  update_run* run = source->run;
  ALLOCATE(&outputs->memory, outputs->fields, most_outputs(shapes));
  for (int k = 0; k < shapes->cluster_count; k++) {
    const cluster_shapes* chosen = shapes->clusters + k;
    add_field(outputs, label_of(run, IDEPTH_MEAN, chosen->cluster, -1, 0, true),
              means->means[chosen->cluster]);
    add_mask(run, chosen->median, IDEPTH_MEDIAN, 0, outputs);
    for (int b = 0; b < shapes->band_count; b++) {
      add_mask(run, chosen->bands[b], IDEPTH_UNION, shapes->percents[b], outputs);
      add_mask(run, chosen->bands[b], IDEPTH_INTERSECTION, shapes->percents[b], outputs);
    }
    for (int64_t n = 0; makes(run, IDEPTH_MAKE_OUTLIER_FIELDS) && n < chosen->outlier_count; n++)
      add_mask(run, chosen->outliers[n], IDEPTH_OUTLIER, 0, outputs);
  }
  if (run->settings.penalty_member >= 0)
    add_field(outputs, label_of(run, IDEPTH_PENALTY, -1, run->settings.penalty_member, 0, false),
              means->penalty);
  for (int64_t k = 0; k < outputs->field_count; k++)
    outputs->fields[k].level = shapes->level;
  return IDEPTH_OK;
}
