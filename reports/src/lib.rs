//! Tables, statistics, figures and pages, made from the records of an experiment.
