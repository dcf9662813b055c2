import type { InputOf } from '../../client/index.js';
import type { DisplayOptions } from '../options.js';

export interface ChangeOptions extends DisplayOptions {
  wait: boolean;
}

export interface TextOptions extends ChangeOptions, Pick<InputOf<'text'>, 'align' | 'overflow'> {
  lines?: boolean;
  escapes?: boolean;
}

export interface WriteOptions extends TextOptions {
  row?: number;
  col?: number;
  follow?: boolean;
  tail?: number;
  screen?: string;
  priority?: number;
  ttl?: number;
  template?: boolean;
}

export interface ClearOptions extends ChangeOptions {
  screen?: string;
}

export interface NotifyOptions extends TextOptions {
  ttl?: number;
  priority?: number;
  flash?: boolean;
  id?: string;
}
