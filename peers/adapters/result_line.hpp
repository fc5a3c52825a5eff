// The result line of the C++ adapters. docs/outside.md describes the line.
#pragma once

#include <chrono>
#include <iomanip>
#include <iostream>

// Times `solve`, and prints what `value` then returns.
template <class Solve, class Value>
int report(Solve solve, Value value) {
    const auto start = std::chrono::steady_clock::now();
    solve();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << std::setprecision(15) << "{\"seconds\": " << seconds.count() << ", \"value\": " << value() << "}\n";
    return 0;
}

inline int refuse(const char* cause) {
    std::cerr << "error: " << cause << "\n";
    return 2;
}
