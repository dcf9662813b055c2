import { describe } from 'vitest';
import { testRetainedMessages } from './retained.js';
import { embeddedBroker } from './rig.js';

describe('retained messages over MQTT 3.1.1', () => {
  testRetainedMessages(embeddedBroker);
});
