// Arrays in their files' bytes, as the formats' documents lay them out.

export const floatBytes = (values) => Buffer.from(Float32Array.from(values).buffer);
export const floatsOf = (bytes) => [...new Float32Array(Uint8Array.from(bytes).buffer)];

export function npyBytes(shape: (number | string)[], values: Buffer, { type = '<f4', fortran = false } = {}) {
  const text = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, 'latin1'), values]);
}

export const rsfBytes = (keys: string, values: Buffer) =>
  Buffer.concat([Buffer.from(`sfspike\t.:\n\t${keys}\n\tin="stdin"\n\f\f\x04`), values]);

export function readRsf(bytes: Buffer) {
  const end = bytes.indexOf('\f\f\x04');
  const pairs = [...bytes.toString('latin1', 0, end).matchAll(/(\w+)=(?:"([^"]*)"|(\S+))/g)];
  const keys = Object.fromEntries(pairs.map(([, key, text, number]) => [key, text ?? Number(number)]));
  return { keys, values: floatsOf(bytes.subarray(end + 3)) };
}
