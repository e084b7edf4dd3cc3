/* Kernel launches: a card's limits, and one block after another in shuffled order. */
#include <cxxabi.h>
#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <numeric>
#include <random>
#include <vector>

#include "tests/standin/standin.h"

/* To kernels, and to cuRAND's headers, these are constants under their CUDA names. */
uint3 thread_index asm("threadIdx"), block_index asm("blockIdx");
dim3 block_size asm("blockDim");

namespace standin {
namespace {

/* The limits that every card has, from the CUDA C++ Programming Guide. */
enum : size_t {
    MOST_THREADS = 1024,
    DEEPEST_BLOCK = 64,
    LONGEST_GRID = INT32_MAX,
    WIDEST_GRID = 65535,
    MOST_PARAMETER_BYTES = 4096
};

uint64_t volume(dim3 size) {
    return (uint64_t)size.x * size.y * size.z;
}

uint3 place_in(dim3 size, uint64_t number) {
    if (number < size.x) return {(unsigned)number, 0, 0};
    return {(unsigned)(number % size.x), (unsigned)(number / size.x % size.y),
            (unsigned)(number / size.x / size.y)};
}

bool fits_a_card(dim3 grid, dim3 block) {
    return volume(grid) && volume(block) && volume(block) <= MOST_THREADS &&
           block.z <= DEEPEST_BLOCK && grid.x <= LONGEST_GRID && grid.y <= WIDEST_GRID &&
           grid.z <= WIDEST_GRID;
}

const std::string &name_of(const void *kernel) {
    static std::map<const void *, std::string> names;
    std::string &name = names[kernel];
    if (!name.empty()) return name;
    Dl_info symbol = {};
    dladdr(kernel, &symbol);
    char *signature = abi::__cxa_demangle(symbol.dli_sname, nullptr, nullptr, nullptr);
    name = signature ? signature : "a kernel";
    free(signature);
    if (name.rfind("void ", 0) == 0) name.erase(0, name.find(' ') + 1);
    return name = name.substr(0, name.find_first_of("<("));
}

std::vector<uint32_t> shuffled(uint64_t count) {
    static std::minstd_rand random(std::stoul(setting("SEED", "1")));
    std::vector<uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    return order;
}

void run(const std::string &name, int card, dim3 grid, dim3 block, size_t shared_bytes,
         const bound_kernel &bound) {
    /* A faulty card for the self-test to find: it loses every other block of one kernel. */
    static const std::string broken = setting("BREAK");
    const std::vector<uint32_t> blocks = shuffled(volume(grid)), threads = shuffled(volume(block));
    const std::function<void(uint32_t)> enter = [&](uint32_t number) {
        thread_index = place_in(block, number);
    };
    const std::function<void()> body = [&] { bound.run_thread(bound.call.get()); };
    open_device_memory();
    block_size = block;
    begin_kernel(name.c_str(), card, shared_bytes);
    for (const uint32_t number : blocks) {
        if (number % 2 == 0 && name == broken) continue;
        block_index = place_in(grid, number);
        run_block(threads, enter, body);
    }
    end_kernel();
}

} // namespace

cudaError_t launch(const bound_kernel &bound, dim3 grid, dim3 block, size_t shared_bytes,
                   cudaStream_t stream) {
    const std::lock_guard lock(turn());
    const int card = current_card();
    const std::string &name = name_of(bound.kernel);
    return call("cudaLaunchKernel", name, [&] {
        if (!fits_a_card(grid, block)) return cudaErrorInvalidConfiguration;
        if (bound.bytes > MOST_PARAMETER_BYTES || shared_bytes > MOST_SHARED_BYTES)
            return cudaErrorInvalidValue;
        return enqueue(stream, [=] { run(name, card, grid, block, shared_bytes, bound); });
    });
}

} // namespace standin
