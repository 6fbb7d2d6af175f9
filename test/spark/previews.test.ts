// Previews mean the same on Spark. These tests take their engine from ASSAY_TEST_SPARK.
import "../kernels/preview/requests.test.js";
