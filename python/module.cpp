#include <atomic>
#include <future>
#include <thread>

#include "bindings.hpp"
#include "byparts/core/error.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/io/lent_files.hpp"

namespace byparts::python {
namespace {

/// No std::exception, so that nothing takes it for an error of the work.
struct Interrupted {};

}  // namespace

void run_interruptibly(Files files, std::function<void()> work) {
    const auto stopped = std::make_shared<std::atomic<bool>>(false);
    std::packaged_task<void()> task([stopped, files = std::move(files), work = std::move(work)]() mutable {
        exact::lent_files() = std::move(files);
        exact::on_progress([stopped](const std::string& /*step*/) {
            if (*stopped) throw Interrupted();  // NOLINT(hicpp-exception-baseclass)
        });
        work();
    });
    std::future<void> done = task.get_future();
    std::thread(std::move(task)).detach();
    const auto is_done = [&] {
        const py::gil_scoped_release release;
        return done.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
    };
    while (!is_done()) {
        if (PyErr_CheckSignals() == 0) continue;
        *stopped = true;
        throw py::error_already_set();
    }
    done.get();
}

}  // namespace byparts::python

PYBIND11_MODULE(_core, module) {
    module.attr("version") = BYPARTS_VERSION;
    // NOLINTNEXTLINE(performance-unnecessary-value-param)
    pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
        const auto raise = [](const char* message) {
            const auto text = pybind11::reinterpret_steal<pybind11::object>(
                PyUnicode_DecodeUTF8(message, static_cast<Py_ssize_t>(std::strlen(message)), "replace"));
            PyErr_SetObject(PyExc_ValueError, text.ptr());
        };
        try {
            if (thrown) std::rethrow_exception(thrown);
        } catch (const byparts::exact::InputError& error) {
            raise(error.what());
        } catch (const byparts::Error& error) {
            raise(std::strchr(error.what(), ' ') + 1);
        }
    });
    byparts::python::bind_commands(module);
    byparts::python::bind_arrays(module);
}
