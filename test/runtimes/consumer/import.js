import process from 'node:process';
import * as storewire from 'storewire';
import * as storefront from 'storewire/storefront';
import * as testing from 'storewire/testing';
import * as webhooks from 'storewire/webhooks';
import { scenario } from './scenario.cjs';

console.log(JSON.stringify(await scenario([storewire, webhooks, testing, storefront], JSON.parse(process.env.INPUT))));
