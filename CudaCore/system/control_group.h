/* The limits of this process's control group, as Docker and Slurm set them. Both are infinite
 * where there is none. */
#ifndef IDEPTH_CONTROL_GROUP_H
#define IDEPTH_CONTROL_GROUP_H

/* `root` stands before /proc and /sys. It is empty, except in tests. */
double idepth_group_cores(const char* root);
double idepth_group_bytes(const char* root);

#endif
