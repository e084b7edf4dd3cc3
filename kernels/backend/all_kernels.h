/* The code of every kernel in kernel_list.h. */
#ifndef PF_KERNELS_BACKEND_ALL_KERNELS_H
#define PF_KERNELS_BACKEND_ALL_KERNELS_H

#include "kernels/coupling/exchange.h"
#include "kernels/coupling/flags.h"
#include "kernels/coupling/link_list.h"
#include "kernels/coupling/return.h"
#include "kernels/coupling/swap.h"
#include "kernels/coupling/travel.h"
#include "kernels/coupling/vacate.h"
#include "kernels/dem/motion.h"
#include "kernels/dem/neighbours.h"
#include "kernels/fluid/calm_faces.h"
#include "kernels/fluid/openings.h"
#include "kernels/fluid/totals.h"
#include "kernels/fluid/transfer.h"
#include "kernels/fluid/yardstick.h"

#endif
