import type { History } from '../../offline/knowledge.js';
import type { TransferQuery } from '../query.js';

/**
 * Records that name no tool are taken for those of a tool whose knobs are the native format's own: cc, p and pp.
 * Any other tool has only the records that name it.
 */
const TOOLS_OF_UNLABELLED_RECORDS = ['globus-url-copy', 'http'];

/** Whether a history may speak for the tool of a query. */
export const isOfTool = ({ tool }: Pick<History, 'tool'>, query: Pick<TransferQuery, 'tool'>): boolean =>
  query.tool === undefined || (tool === null ? TOOLS_OF_UNLABELLED_RECORDS.includes(query.tool) : tool === query.tool);
