/** Works a thing out once for each part of the knowledge, which never changes, and forgets it when that part goes. */
export function memoized<Part extends object, Value>(workOut: (part: Part) => Value): (part: Part) => Value {
  const values = new WeakMap<Part, Value>();
  return (part) => {
    let value = values.get(part);
    if (value === undefined) {
      value = workOut(part);
      values.set(part, value);
    }
    return value;
  };
}
