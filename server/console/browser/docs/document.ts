interface Parameter {
  name: string;
  in: string;
  example?: unknown;
  schema: object;
}

export interface Document {
  paths: Record<string, Record<string, { parameters?: Parameter[] }>>;
}

/** Offers this daemon's own ids for the path's parameters, such as a menu of its displays for `id`. */
export function offer(document: Document, ids: { displays: string[]; bus: string | undefined }): void {
  const parameters = Object.values(document.paths)
    .flatMap((path) => Object.values(path))
    .flatMap((operation) => operation.parameters ?? [])
    .filter((parameter) => parameter.in === 'path');
  for (const parameter of parameters) {
    if (parameter.name === 'id' && ids.displays.length > 0) {
      parameter.example = ids.displays[0];
      parameter.schema = { type: 'string', enum: ids.displays, default: ids.displays[0] };
    }
    if (parameter.name === 'bus') parameter.example = ids.bus ?? parameter.example;
  }
}
