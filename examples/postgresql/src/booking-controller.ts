import type { Int, Long } from "@rxmicro/common";
import { ConstraintViolationException, Transactional } from "@rxmicro/data-sql";
import { GET, HttpErrorException, POST } from "@rxmicro/rest";
import type { Booking, BoxOfficeRepository } from "./box-office-repository";

export class BookingController {
  constructor(private readonly boxOffice: BoxOfficeRepository) {}

  @GET("/bookings/${id}")
  find(id: Long): Promise<Booking | undefined> {
    return this.boxOffice.find(id);
  }

  @POST("/bookings")
  @Transactional()
  async book(showId: Int, seats: Int): Promise<Booking | undefined> {
    try {
      const show = await this.boxOffice.takeSeats(seats, showId);
      return show && (await this.boxOffice.insert({ showId, seats, total: show.price.multiply(seats) }));
    } catch (error) {
      if (error instanceof ConstraintViolationException)
        throw new HttpErrorException(409, "These seats cannot be booked");
      throw error;
    }
  }
}
