// Small tools for elements, settings and arrays.

export function element(tag, className, parent, attributes = {}) {
  const made = document.createElement(tag);
  made.className = className;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return parent.appendChild(made);
}

export function merged(base, changes) {
  const isBranch = (value) => value?.constructor === Object && !("bdata" in value);
  const result = { ...base };
  for (const [key, value] of Object.entries(changes ?? {})) {
    result[key] = isBranch(value) && isBranch(base?.[key]) ? merged(base[key], value) : value;
  }
  return result;
}

// The numbers of a plain list, or of an array sent in base64.
export function numbers(array) {
  if (!array?.bdata) return array ?? [];
  const kinds = { f8: Float64Array, f4: Float32Array, i4: Int32Array, i2: Int16Array, i1: Int8Array,
    u4: Uint32Array, u2: Uint16Array, u1: Uint8Array };
  const bytes = Uint8Array.from(atob(array.bdata), (letter) => letter.charCodeAt(0));
  return new kinds[array.dtype](bytes.buffer);
}
