// How compiled rules go through the elements of an array or a container.

type ElementOrSelf<T> = T extends string ? T : T extends Iterable<infer Element> ? Element : T;

/** What an aggregate ranges over when it is given an array or a container. `null` has no elements. */
export function elementsOf<T>(value: T): Iterable<ElementOrSelf<NonNullable<T>>> {
  return value === null || value === undefined ? [] : elementsOrValue(value);
}

/** The elements of an array or a container. Any other value, a string too, stands for itself. */
export function elementsOrValue<T>(value: T): Iterable<ElementOrSelf<T>> {
  const isIterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  return (isIterable ? value : [value]) as Iterable<ElementOrSelf<T>>;
}
