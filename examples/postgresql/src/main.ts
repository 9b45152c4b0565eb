import { startRestServer } from "@rxmicro/rest-server";
import { BookingController } from "./booking-controller";

await startRestServer(BookingController);
