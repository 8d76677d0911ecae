// The extension module. Each kernel registers itself; _core.pyi documents them.
#include "common.hpp"

using Binder = void(nb::module_&);
Binder bind_relation, bind_modules, bind_anneal, bind_revlex, bind_packing, bind_fractional, bind_identity,
    bind_classes, bind_reversal, bind_arranging, bind_forest, bind_drift, bind_diverse, bind_panels, bind_contraction,
    bind_walks;

NB_MODULE(_core, m) {
    nb::class_<Stop>(m, "Stop")
        .def(nb::init<double, const Stop*>(), nb::arg("seconds") = HUGE_VAL, nb::arg("parent").none() = nb::none(),
             nb::keep_alive<1, 3>())
        .def("set", &Stop::raise)
        .def("left", &Stop::left)
        .def("reached", &Stop::reached);
    m.def("distance", &distance, NoGil());
    for (Binder* bind : {bind_relation, bind_modules, bind_anneal, bind_revlex, bind_packing, bind_fractional,
                         bind_identity, bind_classes, bind_reversal, bind_arranging, bind_forest, bind_drift,
                         bind_diverse, bind_panels, bind_contraction, bind_walks})
        bind(m);
}
