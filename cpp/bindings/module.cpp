// The extension module: all that Python sees of the kernels. src/diametral/_core.pyi documents it.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <functional>

#include "bindings/numpy_arrays.hpp"
#include "bindings/processor.hpp"
#include "common/stop.hpp"
#include "downsets/classes.hpp"
#include "downsets/identity.hpp"
#include "drawing/arranging.hpp"
#include "drawing/crossings.hpp"
#include "drawing/flow/reinsertion.hpp"
#include "drawing/symmetry.hpp"
#include "drawing/tension.hpp"
#include "formats/words.hpp"
#include "order/assembly.hpp"
#include "order/closure.hpp"
#include "order/contraction.hpp"
#include "order/distance.hpp"
#include "order/modules.hpp"
#include "order/panels.hpp"
#include "order/relation.hpp"
#include "questions/averaging.hpp"
#include "questions/coupling.hpp"
#include "questions/dealing.hpp"
#include "questions/exact_places.hpp"
#include "search/anneal.hpp"
#include "search/diverse.hpp"
#include "search/estimated_gains.hpp"
#include "search/forest.hpp"
#include "search/fractional.hpp"
#include "search/packing.hpp"
#include "search/proof/core_search.hpp"
#include "search/reversal.hpp"
#include "search/walks.hpp"

namespace diametral {
namespace {

using NoGil = nb::call_guard<nb::gil_scoped_release>;

// What Python passes for a parameter of a kernel, and how that becomes the parameter. Only the views differ.
template <typename Parameter>
struct Argument {
    using FromPython = Parameter;
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): nanobind keeps it until the kernel returns.
    static Parameter convert(Parameter given) { return given; }
};

template <typename T>
struct Argument<std::span<T>> {
    using FromPython = const Array<T, 1>&;
    static std::span<T> convert(FromPython given) { return as_span(given); }
};

template <>
struct Argument<const Matrix&> {
    using FromPython = const BitArray&;
    static Matrix convert(FromPython given) { return as_matrix(given); }
};

template <>
struct Argument<Panel> {
    using FromPython = const Array<Residue, 3>&;
    static Panel convert(FromPython given) { return {given.data(), extent(given, 1)}; }
};

// Offers a kernel under a name. It runs without the GIL.
template <typename Result, typename... Parameters>
void offer(nb::module_& m, const char* name, Result (*kernel)(Parameters...)) {
    auto call = [kernel](typename Argument<Parameters>::FromPython... given) {
        return kernel(Argument<Parameters>::convert(given)...);
    };
    m.def(name, call, NoGil());
}

// Offers a kernel or a method whose result is long, and so becomes a flat array of NumPy.
template <auto KERNEL, typename... Parameters>
auto as_array(Parameters... given) {
    auto values = [&] {
        nb::gil_scoped_release release;
        return std::invoke(KERNEL, given...);
    }();
    return to_numpy(std::move(values));
}

// Offers a class under a name, with the constructor that has these parameters.
template <typename Class, typename... Parameters>
nb::class_<Class> offer_class(nb::module_& m, const char* name) {
    auto construct = [](Class* self, typename Argument<Parameters>::FromPython... given) {
        new (self) Class(Argument<Parameters>::convert(given)...);
    };
    return nb::class_<Class>(m, name).def("__init__", construct, NoGil());
}

void bind_common(nb::module_& m) {
    nb::class_<Stop>(m, "Stop")
        .def(nb::init<double, const Stop*>(), nb::arg("seconds") = HUGE_VAL, nb::arg("parent").none() = nb::none(),
             nb::keep_alive<1, 3>())
        .def("set", &Stop::raise)
        .def("left", &Stop::left)
        .def("reached", &Stop::reached);
}

void bind_formats(nb::module_& m) {
    offer_class<Vocabulary>(m, "Vocabulary")
        .def("number", as_array<&Vocabulary::number, Vocabulary&, std::string_view>)
        .def("__len__", &Vocabulary::size)
        .def_ro("words", &Vocabulary::words);
}

void bind_order(nb::module_& m) {
    offer(m, "distance", distance);
    offer(m, "topological_order", topological_order);
    offer(m, "heights", heights);
    offer(m, "is_extension", is_extension);
    offer(m, "components", components);
    offer(m, "chain_successors", chain_successors);
    offer(m, "inner_covers", inner_covers);
    offer(m, "decompose", decompose);
    offer(m, "orient_prime", orient_prime);
    m.def("close", [](const Array<Word, 2>& matrix, const IntArray& lower, const IntArray& upper) {
        nb::gil_scoped_release release;
        fill_closure(matrix.data(), extent(matrix, 0), extent(matrix, 1), as_span(lower), as_span(upper));
    });
    m.def("covers", [](const BitArray& matrix) {
        Pair arcs;
        {
            nb::gil_scoped_release release;
            arcs = find_covers(as_matrix(matrix));
        }
        return to_numpy(std::move(arcs));
    });
    m.def("contract", [](int n, const IntArray& lower, const IntArray& upper) {
        nb::gil_scoped_release release;
        Merges merges = contract(n, as_span(lower), as_span(upper));
        return std::tuple(std::move(merges.kept), std::move(merges.taken), std::move(merges.is_series));
    });
    offer_class<Assembler, const Ints&, const Ints&, const Ints&>(m, "Assembler")
        .def("assemble", &Assembler::assemble, NoGil());
    offer_class<Panels, IntSpan, IntSpan, IntSpan>(m, "Panels")
        .def("__len__", &Panels::count)
        .def("scan", &Panels::scan, NoGil())
        .def("above", [](const Panels& self) { return to_numpy(self.weight_above); })
        .def("covers", [](const Panels& self) { return to_numpy(self.covers); });
}

void bind_downsets(nb::module_& m) {
    m.attr("LANES") = LANES;
    offer(m, "fill_panel", fill_panel);
    offer(m, "contract_panel", contract_panel);
    offer(m, "count_connected", count_connected);
}

void bind_starts(nb::module_& m) {
    offer(m, "depth_first", depth_first);
    offer(m, "breadth_first", breadth_first);
    offer(m, "spread", spread);
    offer(m, "flows", flows);
    offer(m, "walk_forest", walk_forest);
    offer(m, "reverse_greedily", reverse_greedily);
}

void bind_annealers(nb::module_& m) {
    offer_class<Annealer, IntSpan, IntSpan, const Ints&, const Pair&, Word>(m, "Annealer")
        .def("run", &Annealer::run, NoGil())
        .def("jump", &Annealer::jump, NoGil())
        .def_prop_ro("pair", &Annealer::pair)
        .def_ro("current", &Annealer::current)
        .def_ro("work", &Annealer::work)
        .def_ro("best", &Annealer::best)
        .def_ro("best_pair", &Annealer::best_pair);
    offer_class<EstimatedGainAnnealer, IntSpan, IntSpan, const Ints&, const Pair&, Word>(m, "EstimatedGainAnnealer")
        .def("run", &EstimatedGainAnnealer::run, NoGil())
        .def_prop_ro("pair", &EstimatedGainAnnealer::pair, NoGil());
    offer(m, "count_alike", count_alike);
    offer_class<Diversifier, IntSpan, IntSpan, const Ints&, const Lines&, Count, Word>(m, "Diversifier")
        .def("run", &Diversifier::run, NoGil())
        .def_ro("work", &Diversifier::work)
        .def_ro("current", &Diversifier::current)
        .def_ro("lines", &Diversifier::lines)
        .def_ro("best", &Diversifier::best)
        .def_ro("best_lines", &Diversifier::best_lines);
}

void bind_bounds(nb::module_& m) {
    using Listed = std::vector<std::tuple<Count, int, Arcs>>;
    auto restate = [](Packing* self, Count bound, Count unit, const Listed& listed) {
        new (self) Packing{bound, 0, unit, {}};
        for (const auto& [amount, lost, arcs] : listed) self->obstructions.push_back({arcs, lost > 1, amount});
    };
    nb::class_<Packing>(m, "Packing")
        .def("__init__", restate)
        .def_ro("bound", &Packing::bound)
        .def_ro("work", &Packing::work)
        .def_ro("unit", &Packing::unit)
        .def("arcs", &Packing::arcs)
        .def("obstructions", [](const Packing& self) {
            Listed listed;
            listed.reserve(self.obstructions.size());
            for (const Obstruction& found : self.obstructions) {
                listed.emplace_back(found.amount, found.lost(), found.arcs);
            }
            return listed;
        });
    offer(m, "pack", pack);
    offer_class<FractionalPacking, const Matrix&, const Ints&, const Packing&, Count, Word>(m, "FractionalPacking")
        .def("improve", &FractionalPacking::improve, NoGil())
        .def("packing", &FractionalPacking::packing, NoGil());
}

void bind_proofs(nb::module_& m) {
    auto construct = [](CoreSearch* self, const BitArray& matrix, const Ints& weights,
                        const std::vector<StatedStep>& steps, const Arcs& precedences, Word seed, const Stop& stop) {
        new (self) CoreSearch(as_matrix(matrix), weights, steps, precedences, seed, stop);
    };
    constexpr int STOP_ARGUMENT = 7;  // Counted from `self`, which is 1.
    nb::class_<CoreSearch>(m, "CoreSearch")
        .def("__init__", construct, nb::keep_alive<1, STOP_ARGUMENT>(), NoGil())
        .def("fill", &CoreSearch::fill)
        .def("ruin", &CoreSearch::ruin)
        .def("pass_over_optimum", &CoreSearch::pass_over_optimum)
        .def("advance", &CoreSearch::advance, NoGil())
        .def("steps", &CoreSearch::steps)
        .def_prop_ro("floor", &CoreSearch::floor)
        .def_prop_ro("bulk", &CoreSearch::bulk)
        .def_prop_ro("work", &CoreSearch::work)
        .def_prop_ro("optimum", &CoreSearch::optimum);
}

void bind_questions(nb::module_& m) {
    auto construct = [](Recursion* self, const BitArray& matrix, const IntArray& lower, const IntArray& upper,
                        bool splits) {
        new (self) Recursion(as_matrix(matrix), as_span(lower), as_span(upper), splits);
    };
    m.attr("TOPS_FOR_A_DOWNSET") = TOPS_FOR_A_DOWNSET;
    nb::class_<Recursion>(m, "Recursion")
        .def("__init__", construct, nb::keep_alive<1, 2>())
        .def("advance", &Recursion::advance, NoGil())
        .def_prop_ro("room", &Recursion::room)
        .def_ro("work", &Recursion::work)
        .def("bits", &Recursion::bits)
        .def("count_modulo", &Recursion::count_modulo, NoGil())
        .def("mean_coordinates", as_array<mean_coordinates, const Recursion&>)
        .def("shares_after", as_array<shares_after, const Recursion&>)
        .def("draw", as_array<draw_by_counting, const Recursion&, Word, int, int>);
    offer_class<Polytope, IntSpan, IntSpan, const Ints&>(m, "Polytope");
    offer(m, "draw_by_coupling", draw_by_coupling);
    auto deal = [](const Dealer& self, const IntArray& given, Word seed, int first, int count) {
        return as_array<&Dealer::deal, const Dealer&>(self, as_span(given), seed, first, count);
    };
    offer_class<Dealer, const Ints&, const Ints&, const Ints&>(m, "Dealer").def("deal", deal);
    m.attr("CHAINS") = CHAINS;
    offer_class<Averager, const Polytope&, Word, int>(m, "Averager")
        .def("enclose", &Averager::enclose, NoGil())
        .def("average", &Averager::average, NoGil())
        .def("mean_ends", as_array<&Averager::mean_ends, const Averager&>)
        .def("merges", as_array<&Averager::merges, const Averager&>);
}

void bind_drawing(nb::module_& m) {
    offer(m, "count_crossings", count_crossings);
    offer(m, "anneal_symmetric_pair", anneal_symmetric_pair);
    auto prices = nb::class_<Penalties>(m, "Penalties").def(nb::init<>());
#define BIND(name) prices.def_rw(#name, &Penalties::name);
    PENALTY_FIELDS(BIND)
#undef BIND
    offer_class<Arranger, const Matrix&, const Ints&, const Ints&, const std::vector<Diamond>&, const Ints&,
                const Ints&, const Ints&, const Ints&, const std::vector<std::vector<Spot>>&,
                const std::vector<MotionFields>&>(m, "Arranger")
        .def("run", &Arranger::run, NoGil())
        .def("penalty", &Arranger::penalty)
        .def("collisions", &Arranger::collisions)
        .def("judge_by", &Arranger::judge_by)
        .def_prop_rw("at", &Arranger::places, &Arranger::put)
        .def_prop_rw("steps", &Arranger::steps, &Arranger::set_steps)
        .def_prop_rw("choices", &Arranger::choices, &Arranger::choose);
}

void bind_flow(nb::module_& m) {
    using namespace flow;
    offer(m, "least_tension", least_tension);
    auto prices = nb::class_<Prices>(m, "FlowPrices").def(nb::init<>());
#define BIND(name) prices.def_rw(#name, &Prices::name);
    FLOW_PRICE_FIELDS(BIND)
#undef BIND
    offer_class<Reinserter, const Ints&, const Ints&, const Ints&, const Ints&, const std::vector<std::vector<Shape>>&,
                const Prices&, const Ints&, const Floats&, const Ints&>(m, "Reinserter")
        .def("run", &Reinserter::run, NoGil())
        .def("judge_by", &Reinserter::judge_by)
        .def("cost", &Reinserter::cost)
        .def("scale", &Reinserter::scale)
        .def("rows", &Reinserter::rows);
}

}  // namespace
}  // namespace diametral

// This step lets the preprocessor put in the name, before nanobind pastes it.
#define DEFINE_MODULE(name, variable) NB_MODULE(name, variable)

DEFINE_MODULE(DIAMETRAL_MODULE, m) {
    using namespace diametral;
    m.attr("CAN_USE_AVX2") = can_use_avx2();
    bind_common(m);
    bind_formats(m);
    bind_order(m);
    bind_downsets(m);
    bind_starts(m);
    bind_annealers(m);
    bind_bounds(m);
    bind_proofs(m);
    bind_questions(m);
    bind_drawing(m);
    bind_flow(m);
}
