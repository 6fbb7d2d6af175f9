// What `import … from "assay/ml"` gives. docs/models.md is its manual.
export type { Metrics } from "../../ml/metrics.js";
export type { Explanation, Prediction } from "../../ml/predict.js";
export type { Card } from "../../ml/registry/format.js";
export { type Learner, LEARNERS } from "../../ml/settings.js";
export * as charts from "./charts.js";
export { type Classifier, loadModel, type RegisteredClassifier } from "./classifier.js";
export { compareModels, type Comparison } from "./comparison.js";
export { type Dataset, type DatasetOptions, splitDataset } from "./dataset.js";
export { type Candidate, trainModels, type TrainOptions } from "./train.js";
