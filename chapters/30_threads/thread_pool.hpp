#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace steps {

// [begin class]
/// Threads that sleep until there is a job, which each of them then runs once. The thread that calls run()
/// counts as thread 0, so a count of 1 starts no new thread.
class ThreadPool {
public:
    using Job = std::function<void(std::uint32_t thread)>;

    explicit ThreadPool(std::uint32_t count);
    ~ThreadPool() { stop(); }
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(threads_.size()) + 1; }

    /// Returns when all have finished. If any of them threw, it then throws the first of those exceptions.
    void run(const Job& job);
    // [end class]

private:
    void serve(std::uint32_t thread);
    void attempt(const Job& job, std::uint32_t thread);
    void stop();

    std::vector<std::thread> threads_;
    std::condition_variable started_;
    std::condition_variable finished_;

    /// Guards the members below it.
    std::mutex mutex_;
    const Job* job_ = nullptr;
    /// Lets a thread tell a new job from the one that it has just done.
    std::uint64_t jobNumber_ = 0;
    std::uint32_t unfinished_ = 0;
    std::exception_ptr failure_;
    bool stopping_ = false;
};

} // namespace steps
