// Only for workers that run from the source, as in the tests and benchmarks. It is not part of the build.
import { register } from 'tsx/esm/api';

register();
