import { gatherReport, type ReportOptions } from './gather/gather.js';
import { pageOf } from './page/page.js';

export type { ReportOptions };

/** The report of a home, as one HTML page that needs nothing else. */
export const renderReport = async (options: ReportOptions = {}): Promise<string> => pageOf(await gatherReport(options));
