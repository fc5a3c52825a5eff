// CGAL's shortest non-contractible cycle on an OFF mesh. After the file comes "unit" or "euclidean".

#include <CGAL/Curves_on_surface_topology.h>
#include <CGAL/Path_on_surface.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Surface_mesh.h>

#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include "result_line.hpp"

namespace topology = CGAL::Surface_mesh_topology;
using Mesh = CGAL::Surface_mesh<CGAL::Simple_cartesian<double>::Point_3>;

// Looks lengths up. CGAL's own functor would take a square root at every step.
struct Length {
    using Weight_t = double;
    const std::vector<double>* of_edge;
    double operator()(Mesh::Halfedge_index halfedge) const { return (*of_edge)[halfedge.idx() / 2]; }
};

int main(int count, char** arguments) {
    if (count != 3) return refuse("expected FILE WEIGHTS");
    Mesh mesh;
    std::ifstream file(arguments[1]);
    if (!CGAL::IO::read_OFF(file, mesh)) return refuse("the file is no orientable mesh in OFF");

    const bool unit = std::string(arguments[2]) == "unit";
    std::vector<double> lengths;
    for (const auto edge : mesh.edges()) {
        const auto offset = mesh.point(mesh.vertex(edge, 0)) - mesh.point(mesh.vertex(edge, 1));
        lengths.push_back(unit ? 1.0 : std::sqrt(offset.squared_length()));
    }
    const Length length{&lengths};
    topology::Curves_on_surface_topology<Mesh> curves(mesh);
    double total = 0;
    const auto solve = [&] {
        // The edge width searches breadth-first.
        const auto cycle = unit ? curves.compute_edge_width() : curves.compute_shortest_non_contractible_cycle(length);
        for (std::size_t step = 0; step < cycle.length(); ++step) total += length(cycle[step]);
    };
    return report(solve, [&] { return total; });
}
