// LEMON's flows on a DIMACS file, by preflow, simplex or scaling.

#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <lemon/static_graph.h>

#include <fstream>
#include <string>

#include "result_line.hpp"

using Amount = long long;
using Loaded = lemon::SmartDigraph;
// LEMON's fastest graph, which keeps each vertex's arcs together.
using Graph = lemon::StaticDigraph;

template <class Solver>
int min_cost_flow(const Graph& graph, const Graph::ArcMap<Amount>& capacity, const Graph::ArcMap<Amount>& cost,
                  const Graph::NodeMap<Amount>& supply) {
    Solver solver(graph);
    solver.upperMap(capacity).costMap(cost).supplyMap(supply);
    bool optimal = false;
    return report([&] { optimal = solver.run() == Solver::OPTIMAL; },
                  [&] { return optimal ? std::to_string(solver.template totalCost<Amount>()) : "null"; });
}

int main(int count, char** arguments) {
    if (count != 3) return refuse("expected ALGORITHM FILE");
    const std::string algorithm = arguments[1];
    std::ifstream file(arguments[2]);
    if (!file) return refuse("the file cannot be read");

    Loaded loaded;
    Loaded::ArcMap<Amount> loaded_lower(loaded), loaded_capacity(loaded), loaded_cost(loaded, 0);
    Loaded::NodeMap<Amount> loaded_supply(loaded, 0);
    Loaded::Node source, sink;
    if (algorithm == "preflow") {
        lemon::readDimacsMax(file, loaded, loaded_capacity, source, sink);
    } else {
        lemon::readDimacsMin(file, loaded, loaded_lower, loaded_capacity, loaded_cost, loaded_supply);
    }

    Graph graph;
    Loaded::NodeMap<Graph::Node> node(loaded);
    Loaded::ArcMap<Graph::Arc> arc(loaded);
    graph.build(loaded, node, arc);
    Graph::ArcMap<Amount> capacity(graph), cost(graph);
    Graph::NodeMap<Amount> supply(graph);
    for (Loaded::ArcIt old(loaded); old != lemon::INVALID; ++old) {
        capacity[arc[old]] = loaded_capacity[old];
        cost[arc[old]] = loaded_cost[old];
    }
    for (Loaded::NodeIt old(loaded); old != lemon::INVALID; ++old) supply[node[old]] = loaded_supply[old];

    if (algorithm == "simplex") return min_cost_flow<lemon::NetworkSimplex<Graph, Amount>>(graph, capacity, cost, supply);
    if (algorithm == "scaling") return min_cost_flow<lemon::CostScaling<Graph, Amount>>(graph, capacity, cost, supply);
    lemon::Preflow<Graph, Graph::ArcMap<Amount>> preflow(graph, capacity, node[source], node[sink]);
    return report([&] { preflow.run(); }, [&] { return preflow.flowValue(); });
}
