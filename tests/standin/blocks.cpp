/* The threads of a block, their shuffles and their barriers. A thread runs on a fiber until it ends
   or must wait. Only then is a further fiber needed, so a kernel that never waits takes one. */
#include <boost/context/fiber.hpp>
#include <boost/context/pooled_fixedsize_stack.hpp>

#include <deque>

#include "tests/standin/standin.h"

namespace standin {
namespace {

namespace context = boost::context;

enum { WARP = 32, STACK_BYTES = 256 << 10 };

struct gpu_thread {
    context::fiber paused;
    uint32_t stamp = 0;
    const void *stack_top = nullptr;
    unsigned lanes = 0; /* of the shuffle that it waits in */
    int bit = 0;
    uint64_t offer = 0, answer = 0;
};

struct running_block {
    const std::vector<uint32_t> &order;
    const std::function<void(uint32_t)> &enter;
    std::vector<gpu_thread> &threads;
    size_t started = 0, ended = 0;
    uint32_t current = 0;
    context::fiber scheduler{};
    std::deque<uint32_t> ready{};
    std::vector<uint32_t> at_barrier{};
    unsigned arrived[1024 / WARP] = {}; /* by warp: the lanes that wait in a shuffle */
};

running_block *block;

void make_current(uint32_t number) {
    block->current = number;
    block->enter(number);
    switch_to_thread(block->threads[number].stamp, block->threads[number].stack_top);
}

void wait_for_others() {
    block->scheduler = std::move(block->scheduler).resume();
}

void start_threads(const std::function<void()> &body) {
    while (block->started < block->order.size()) {
        const uint32_t number = block->order[block->started++];
        block->threads[number].stamp = new_stamp();
        block->threads[number].stack_top = __builtin_frame_address(0);
        make_current(number);
        body();
        block->ended++;
    }
}

/* The fiber comes back empty if it has ended, and else with the thread that now waits on it. */
void go_on_with(context::fiber fiber) {
    fiber = std::move(fiber).resume();
    block->threads[block->current].paused = std::move(fiber);
}

} // namespace

void run_block(const std::vector<uint32_t> &order, const std::function<void(uint32_t)> &enter,
               const std::function<void()> &body) {
    static context::pooled_fixedsize_stack stacks(STACK_BYTES);
    static std::vector<gpu_thread> threads(1024);
    running_block running{order, enter, threads};
    block = &running;
    begin_block();
    while (running.ended < order.size()) {
        if (!running.ready.empty()) {
            make_current(running.ready.front());
            running.ready.pop_front();
            go_on_with(std::move(threads[running.current].paused));
        } else if (running.started < order.size()) {
            go_on_with({std::allocator_arg, stacks, [&](context::fiber &&scheduler) {
                            block->scheduler = std::move(scheduler);
                            start_threads(body);
                            return std::move(block->scheduler);
                        }});
        } else {
            caught("in %s, threads wait at a %s for others that never come", kernel_name(),
                   running.at_barrier.size() + running.ended == order.size() ? "barrier"
                                                                             : "shuffle");
        }
    }
    block = nullptr;
}

/* A shuffle orders no access to memory. */
uint64_t shuffle(unsigned lanes, uint64_t offer, int bit) {
    const uint32_t number = block->current, lane = number % WARP, first = number - lane;
    if (!(lanes >> lane & 1) || bit >= WARP || !(lanes >> (lane ^ bit) & 1))
        caught("in %s, a shuffle's mask lacks a lane that takes part", kernel_name());
    gpu_thread &own = block->threads[number];
    own.lanes = lanes, own.offer = offer, own.bit = bit;
    unsigned &arrived = block->arrived[number / WARP];
    arrived |= 1U << lane;
    if ((arrived & lanes) != lanes) {
        wait_for_others();
        return own.answer;
    }
    arrived &= ~lanes;
    for (unsigned left = lanes; left; left &= left - 1) {
        const uint32_t other = first + __builtin_ctz(left);
        gpu_thread &thread = block->threads[other];
        if (thread.lanes != lanes) caught("in %s, the masks of a shuffle differ", kernel_name());
        thread.answer = block->threads[other ^ thread.bit].offer;
        if (other != number) block->ready.push_back(other);
    }
    return own.answer;
}

} // namespace standin

void __syncthreads() {
    using namespace standin;
    block->at_barrier.push_back(block->current);
    if (block->at_barrier.size() == block->order.size()) {
        pass_barrier();
        for (const uint32_t number : block->at_barrier) {
            block->threads[number].stamp = new_stamp();
            block->ready.push_back(number);
        }
        block->at_barrier.clear();
    }
    wait_for_others();
}
