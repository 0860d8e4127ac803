/** A part of the page, and the means to bring it up to date with the database. */
export interface View {
  readonly element: HTMLElement;
  update(): void;
}

export function find<E extends Element = HTMLElement>(selector: string, within: ParentNode = document): E {
  const element = within.querySelector<E>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** A copy of one of the templates in index.html. */
export function copyOf(template: string): HTMLElement {
  return document.importNode(find("*", find<HTMLTemplateElement>(`template#${template}`).content), true);
}

export function degrees(temp: number): string {
  return `${temp.toFixed(1)} °C`;
}
