import { FileJob } from '../../../agent/copy/file-job.js';

export const jobsOf = (sizes) =>
  sizes.map((size, index) => {
    const file = new FileJob('ftp://user:secret@a/', `f${index}`, 'ftp://user:secret@b/', `f${index}`);
    file.describe({ size, version: 'v1', ranges: true });
    return file;
  });
