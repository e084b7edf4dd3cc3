/* The code of every kernel in kernel_list.h, but for that of few.h. */
#ifndef PF_KERNELS_BACKEND_ALL_KERNELS_H
#define PF_KERNELS_BACKEND_ALL_KERNELS_H

#include "kernels/averages/sample_contacts.h"
#include "kernels/averages/sample_grains.h"
#include "kernels/averages/sample_links.h"
#include "kernels/averages/sample_swaps.h"
#include "kernels/averages/tiles.h"
#include "kernels/coupling/covered_outlets.h"
#include "kernels/coupling/exchange.h"
#include "kernels/coupling/link_list.h"
#include "kernels/coupling/pockets.h"
#include "kernels/coupling/return.h"
#include "kernels/coupling/swap.h"
#include "kernels/coupling/travel.h"
#include "kernels/coupling/vacate.h"
#include "kernels/coupling/wall_loads.h"
#include "kernels/dem/link_totals.h"
#include "kernels/dem/motion.h"
#include "kernels/dem/press.h"
#include "kernels/dem/scheduled.h"
#include "kernels/dem/surface_loads.h"
#include "kernels/dem/touch_walls.h"
#include "kernels/fluid/amend.h"
#include "kernels/fluid/calm_faces.h"
#include "kernels/fluid/openings.h"
#include "kernels/fluid/totals.h"
#include "kernels/fluid/transfer.h"
#include "kernels/fluid/yardstick.h"
#include "kernels/walls/motion.h"

#endif
