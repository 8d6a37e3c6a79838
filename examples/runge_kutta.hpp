// The classical method of order 4, for the examples.
#pragma once

#include <vector>

class RungeKutta {
  public:
    explicit RungeKutta(std::size_t size) : stage_(size), slope_(size), total_(size) {}

    /// slope(t, y, out) writes dy/dt. It may fill the halo of y.
    template <class Slope>
    void step(const Slope& slope, double t, double dt, std::vector<double>& y) {
        stage_ = total_ = y;
        for (int k = 0; k < 4; ++k) {
            slope(t + (k == 0 ? 0 : k == 3 ? dt : dt / 2), stage_, slope_);
            for (std::size_t i = 0; i < y.size(); ++i) {
                total_[i] += dt / (k == 0 || k == 3 ? 6 : 3) * slope_[i];
                stage_[i] = y[i] + (k == 2 ? dt : dt / 2) * slope_[i];
            }
        }
        y = total_;
    }

  private:
    std::vector<double> stage_;
    std::vector<double> slope_;
    std::vector<double> total_;
};
