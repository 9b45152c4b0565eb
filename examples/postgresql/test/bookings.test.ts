import { beforeEach, expect, test } from "bun:test";
import { restServiceTest, testDatabase } from "@rxmicro/test";
import { BookingController } from "../src/booking-controller";

const database = await testDatabase({ server: "embedded" });
const { http } = restServiceTest(BookingController);
beforeEach(() => database.query("TRUNCATE booking RESTART IDENTITY; UPDATE show SET free_seats = 10"));

const book = (seats: number) => http.post("/bookings", { showId: 1, seats });

test("a booking can be found again", async () => {
  await book(2);
  expect((await http.get("/bookings/1")).body).toMatchObject({ showId: 1, seats: 2 });
});

test("a rush sells each seat once", async () => {
  const replies = await Promise.all(Array.from({ length: 8 }, () => book(2)));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 200, 409, 409, 409]);
});

test("a booking that fails gives its seats back", async () => {
  expect((await book(-3)).status).toBe(409);
  expect(await database.query("SELECT free_seats FROM show")).toEqual([{ free_seats: 10 }]);
});
