/* Every kernel but the bulk step. Kernel NAME is the function pf_NAME(world, item, argument), which
   a back end calls once for each item, in any order and from any thread. */
#ifndef PF_KERNELS_BACKEND_KERNEL_LIST_H
#define PF_KERNELS_BACKEND_KERNEL_LIST_H

/* X(name, grain): the grain is about as many items as take a CPU core five microseconds. */
#define PF_FLUID_KERNELS(X)     \
    X(start_flow, 256)          \
    X(impose_samples, 256)      \
    X(amend_cells, 128)         \
    X(take_samples, 1024)       \
    X(take_listed_samples, 128) \
    X(take_populations, 1024)   \
    X(put_populations, 1024)    \
    X(calm_faces, 16)           \
    X(gauge_openings, 8)        \
    X(adjust_openings, 1)       \
    X(deliver_mail, 1)          \
    X(post_mail, 1)             \
    X(sum_cells, 1)             \
    X(merge_totals, 8)          \
    X(review_flow, 1)           \
    X(merge_tiles, 16)          \
    X(rewrite_memory, 1024)     \
    X(end_step, 1)

#define PF_COUPLING_KERNELS(X)  \
    X(start_windows, 32)        \
    X(refill_solids, 2048)      \
    X(refill_departed, 8192)    \
    X(free_cells, 8192)         \
    X(cover_nodes, 14)          \
    X(renew_links, 14)          \
    X(recall_links, 28)         \
    X(exchange_cli, 7)          \
    X(exchange_slip, 4)         \
    X(exchange_vibb, 2)         \
    X(return_and_cover, 7)      \
    X(swap_nodes, 14)           \
    X(sample_links, 7)          \
    X(sample_swaps, 14)         \
    X(vent_pockets, 1024)       \
    X(fill_outlets, 2048)       \
    X(bounce_walls, 64)         \
    X(return_thin_links, 256)   \
    X(bounce_sites, 256)        \
    X(uncover_sites, 512)       \
    X(cover_sites, 4096)        \
    X(list_sites, 32)           \
    X(quieten_walls, 4)         \
    X(seat_steady_walls, 16)    \
    X(seat_moving_walls, 512)   \
    X(clear_walls, 2048)        \
    X(open_released, 8192)      \
    X(weigh_rows, 32)           \
    X(weigh_sites, 256)         \
    X(sum_end_density, 1 << 16) \
    X(move_layers, 1)           \
    X(fill_layers, 64)          \
    X(gather_solid_bits, 512)   \
    X(spread_solid_bits, 4096)

/* These take vectors of items, so their grains are whole rows. */
#define PF_SUBSTEP_KERNELS(X) \
    X(begin_motion, 256)      \
    X(press_contacts, 256)    \
    X(continue_motion, 128)   \
    X(end_motion, 128)        \
    X(sample_contacts, 512)

#define PF_PARTICLE_KERNELS(X) \
    X(follow_courses, 32)      \
    X(steer_grains, 256)       \
    X(total_links, 16)         \
    X(move_walls, 64)          \
    X(touch_walls, 256)        \
    X(sum_surfaces, 1)         \
    X(merge_surfaces, 8)       \
    X(sample_grains, 32)       \
    X(merge_tallies, 128)      \
    X(solve_contacts, 1)       \
    X(store_grains, 64)        \
    X(wake_pairs, 64)          \
    X(count_contacts, 128)     \
    X(place_contacts, 1)       \
    X(load_grains, 64)         \
    X(move_particles, 256)     \
    X(key_particles, 128)      \
    X(sight_particles, 128)    \
    X(index_buckets, 256)      \
    X(keep_pairs, 64)          \
    X(renumber_pairs, 256)     \
    X(find_pairs, 8)           \
    X(key_pairs, 1024)         \
    X(index_backlinks, 256)

#define PF_CPU_KERNELS(X) \
    PF_FLUID_KERNELS(X) PF_COUPLING_KERNELS(X) PF_SUBSTEP_KERNELS(X) PF_PARTICLE_KERNELS(X)

/* Launches cost a CPU nothing, so it has no use for this one. */
#define PF_CARD_KERNELS(X) X(move_few, 1)

/* Its sweep does the work of this one. */
#define PF_CELL_KERNELS(X) X(sample_cells, 1)

#define PF_KERNELS(X) PF_CPU_KERNELS(X) PF_CARD_KERNELS(X) PF_CELL_KERNELS(X)

#define PF_KERNEL_ID(name, grain) pf_kernel_##name,
typedef enum { PF_KERNELS(PF_KERNEL_ID) pf_kernel_collide_stream, PF_KERNEL_COUNT } pf_kernel;
#undef PF_KERNEL_ID

#define PF_KERNEL_NAME(name, grain) #name,
#define PF_KERNEL_NAMES PF_KERNELS(PF_KERNEL_NAME) "collide_stream"

#endif
