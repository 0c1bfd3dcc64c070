#include "30_threads/thread_pool.hpp"

#include <utility>

namespace steps {

ThreadPool::ThreadPool(std::uint32_t count) {
    try {
        for (std::uint32_t thread = 1; thread < count; ++thread) {
            threads_.emplace_back([this, thread] { serve(thread); });
        }
    } catch (...) {
        // Our destructor will not run, and to destroy a std::thread that is not joined ends the program.
        stop();
        throw;
    }
}

// [begin run]
void ThreadPool::run(const Job& job) {
    std::unique_lock lock{mutex_};
    job_ = &job;
    ++jobNumber_;
    unfinished_ = count();
    lock.unlock();
    started_.notify_all();

    attempt(job, 0);

    // We wait even after a failure, because the other threads are still using the job and all that it refers
    // to.
    lock.lock();
    finished_.wait(lock, [this] { return unfinished_ == 0; });
    if (failure_) {
        std::rethrow_exception(std::exchange(failure_, nullptr));
    }
}

void ThreadPool::attempt(const Job& job, std::uint32_t thread) {
    try {
        job(thread);
    } catch (...) {
        const std::lock_guard lock{mutex_};
        if (!failure_) {
            failure_ = std::current_exception();
        }
    }
    const std::lock_guard lock{mutex_};
    if (--unfinished_ == 0) {
        finished_.notify_one();
    }
}
// [end run]

void ThreadPool::serve(std::uint32_t thread) {
    std::uint64_t lastDone = 0;
    while (true) {
        std::unique_lock lock{mutex_};
        started_.wait(lock, [&] { return stopping_ || jobNumber_ != lastDone; });
        if (stopping_) {
            return;
        }
        lastDone = jobNumber_;
        const Job& job = *job_;
        lock.unlock();
        attempt(job, thread);
    }
}

void ThreadPool::stop() {
    std::unique_lock lock{mutex_};
    stopping_ = true;
    lock.unlock();
    started_.notify_all();
    for (std::thread& thread : threads_) {
        thread.join();
    }
}

} // namespace steps
