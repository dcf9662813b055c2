import { constants } from 'node:fs';
import { DeviceFile } from '../device-file/file.js';
import { explainEvdev } from './explain.js';
import type { Controls, EvdevTransport, InputListener } from './transport.js';
import { controlsOf, eventOf, grab, recordBytes } from './uapi.js';

/** A Linux input device, through /dev/input. */
export class EventDev implements EvdevTransport {
  private file: DeviceFile | undefined;

  constructor(private readonly device: string) {}

  async open(listener: InputListener): Promise<Controls> {
    this.close();
    try {
      const file = (this.file = await DeviceFile.open(this.device, constants.O_RDONLY));
      grab(file);
      file.listen(
        recordBytes(),
        (records) => {
          listener.events(records.map(eventOf));
        },
        (error) => {
          // At once, because a device gets its old number back only if nothing still holds it.
          this.close();
          listener.failed(explainEvdev(error, this.device));
        },
      );
      return controlsOf(file);
    } catch (error) {
      this.close();
      throw explainEvdev(error, this.device);
    }
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }
}
