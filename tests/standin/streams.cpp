/* Streams, whose work runs only when something waits for it, and graphs captured from them. */
#include <list>
#include <memory>
#include <thread>
#include <vector>

#include "tests/standin/standin.h"

using work_list = std::vector<std::function<void()>>;

struct CUgraph_st {
    work_list nodes;
};

struct CUgraphExec_st {
    std::shared_ptr<const work_list> nodes; /* launches in flight outlive the handle */
    int card;
};

struct CUstream_st {
    int card = standin::current_card();
    work_list queue;
    std::unique_ptr<CUgraph_st> capture;
    std::thread::id capturer;
    bool spoiled = false;
};

namespace standin {
namespace {

std::list<CUstream_st> streams;
bool in_algorithm;

/* The back end's stream does not wait for the default one, so work there would be unordered. */
CUstream_st &known(cudaStream_t stream) {
    for (CUstream_st &candidate : streams)
        if (&candidate == stream) return candidate;
    caught("work went to the default stream, or to one that was destroyed");
}

void finish(CUstream_st &stream) {
    for (const auto &work : std::exchange(stream.queue, {})) work();
    if (!in_algorithm) close_device_memory();
}

cudaError_t spoil(CUstream_st &stream) {
    stream.spoiled = true;
    return cudaErrorStreamCaptureUnsupported;
}

} // namespace

void finish_all_streams() {
    for (CUstream_st &stream : streams) finish(stream);
}

cudaError_t refuse_in_capture() {
    for (CUstream_st &stream : streams)
        if (stream.capture && stream.capturer == std::this_thread::get_id()) return spoil(stream);
    return cudaSuccess;
}

cudaError_t enqueue(cudaStream_t stream, const std::function<void()> &work) {
    CUstream_st &target = known(stream);
    if (target.card != current_card()) return cudaErrorInvalidResourceHandle;
    if (target.spoiled) return cudaErrorStreamCaptureInvalidated;
    (target.capture ? target.capture->nodes : target.queue).push_back(work);
    return cudaSuccess;
}

void resume_algorithm(cudaStream_t stream) {
    turn().lock();
    in_algorithm = true;
    finish(known(stream));
    open_device_memory();
}

cudaError_t begin_algorithm(cudaStream_t stream) {
    return call("thrust", "", [&] {
        CUstream_st &target = known(stream);
        if (target.capture) return spoil(target);
        if (target.card != current_card()) return cudaErrorInvalidResourceHandle;
        resume_algorithm(stream);
        return cudaSuccess;
    });
}

void end_algorithm() {
    in_algorithm = false;
    close_device_memory();
    turn().unlock();
}

} // namespace standin

using namespace standin;

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *pStream, unsigned int) {
    return call("cudaStreamCreateWithFlags", "", [&] {
        *pStream = &streams.emplace_back();
        return cudaSuccess;
    });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    return call("cudaStreamDestroy", "", [&] {
        finish(known(stream));
        streams.remove_if([&](const CUstream_st &other) { return &other == stream; });
        return cudaSuccess;
    });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    return call("cudaStreamSynchronize", "", [&] {
        CUstream_st &target = known(stream);
        if (target.capture) return spoil(target);
        finish(target);
        return cudaSuccess;
    });
}

cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode) {
    return call("cudaStreamBeginCapture", "", [&] {
        CUstream_st &target = known(stream);
        if (target.capture) return cudaErrorIllegalState;
        target.capture = std::make_unique<CUgraph_st>();
        target.capturer = std::this_thread::get_id();
        return cudaSuccess;
    });
}

cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t *pGraph) {
    return call("cudaStreamEndCapture", "", [&] {
        CUstream_st &target = known(stream);
        *pGraph = nullptr;
        if (!target.capture) return cudaErrorIllegalState;
        if (target.capturer != std::this_thread::get_id()) return cudaErrorStreamCaptureWrongThread;
        std::unique_ptr<CUgraph_st> graph = std::move(target.capture);
        if (std::exchange(target.spoiled, false)) return cudaErrorStreamCaptureInvalidated;
        *pGraph = graph.release();
        return cudaSuccess;
    });
}

cudaError_t cudaGraphInstantiateWithFlags(cudaGraphExec_t *pGraphExec, cudaGraph_t graph,
                                          unsigned long long) {
    return call("cudaGraphInstantiateWithFlags", "", [&] {
        if (!graph) return cudaErrorInvalidValue;
        *pGraphExec = new CUgraphExec_st{std::make_shared<work_list>(graph->nodes), current_card()};
        return cudaSuccess;
    });
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t graphExec, cudaStream_t stream) {
    return call("cudaGraphLaunch", "", [&] {
        if (!graphExec || graphExec->card != current_card()) return cudaErrorInvalidValue;
        if (known(stream).capture) return spoil(*stream);
        return enqueue(stream, [nodes = graphExec->nodes] {
            for (const auto &work : *nodes) work();
        });
    });
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
    return call("cudaGraphDestroy", "", [&] {
        delete graph;
        return cudaSuccess;
    });
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t graphExec) {
    return call("cudaGraphExecDestroy", "", [&] {
        delete graphExec;
        return cudaSuccess;
    });
}
